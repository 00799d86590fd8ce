import { Knowledge, type KnowledgeData } from '../../features/knowledge.js';
import type { Subject } from '../../features/subject.js';
import type { Ensemble } from '../../ml/trees/ensemble.js';
import { Predictor } from '../../ml/trees/predictor.js';
import { type ClassicVote, predictClassicVote } from './classic-vote.js';
import { Head, type HeadData, headFor } from './head.js';
import { CLASSIC_VOTE_VIEWS, COMMENT_VIEWS } from './views.js';

export type Voter = { trees: Ensemble } | { classic: ClassicVote };

/** The stored form of `vote`. */
export interface VoteModelData {
  knowledge: KnowledgeData;
  heads: (HeadData & Voter)[];
}

/** From a row of features to the probability of "up". */
export function openVoter(voter: Voter): (row: Float32Array) => number {
  if ('classic' in voter) return (row) => predictClassicVote(voter.classic, row);
  const trees = new Predictor(voter.trees);
  return (row) => trees.predict(row);
}

class VoteHead extends Head {
  readonly probabilityOf: (row: Float32Array) => number;

  constructor(data: HeadData & Voter) {
    super([...COMMENT_VIEWS, ...CLASSIC_VOTE_VIEWS], data);
    this.probabilityOf = openVoter(data);
  }
}

export class VoteModel {
  readonly data: VoteModelData;
  readonly knowledge: Knowledge;
  readonly #heads: VoteHead[];

  constructor(data: VoteModelData) {
    this.data = data;
    this.knowledge = new Knowledge(data.knowledge);
    this.#heads = data.heads.map((head) => new VoteHead(head));
  }

  /** The probability of its subreddit's top 3%, given that it ends there or in the bottom 3%. */
  predict(subject: Subject): number {
    const head = headFor(this.#heads, subject);
    return head.probabilityOf(head.rowOf(this.knowledge.cluesOf(subject)));
  }
}
