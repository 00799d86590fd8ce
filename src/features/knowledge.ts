import type { WordEffect } from '../ml/vectorize/vectorizer.js';
import { type Community, describeCommunities } from './community.js';
import { type Effects, type EffectWeights, measureEffects } from './effects.js';
import type { Example } from './example.js';
import { hashName } from './hash-name.js';
import {
  buildLedger,
  Ledger,
  type LedgerData,
  type LedgerEntry,
  NO_TRACK,
  type Track,
  UNKNOWN_TRACK,
} from './ledger.js';
import type { Subject } from './subject.js';
import { Terms, type TermsData } from './terms.js';

export interface KnowledgeData {
  terms: TermsData;
  weights: EffectWeights;
  communities: Community[];
  authors: LedgerData;
  /** Keyed by author and subreddit. */
  members: LedgerData;
  domains: LedgerData;
}

/** A subject, with what a model knows about its words, people and place. Features are functions of this. */
export interface Clues {
  subject: Subject;
  knowledge: Knowledge;
  effects: Effects;
  community: Community | undefined;
  /** The community's place by size, or NaN. */
  communityNumber: number;
  author: Track;
  member: Track;
  parentAuthor: Track;
  domain: Track;
}

/** All that a model has learned apart from its trees. */
export class Knowledge {
  readonly #data: KnowledgeData;
  readonly #terms: Terms;
  readonly #communityNumbers: Map<string | null, number>;
  readonly #authors: Ledger;
  readonly #members: Ledger;
  readonly #domains: Ledger;

  constructor(data: KnowledgeData) {
    this.#data = data;
    this.#terms = new Terms(data.terms);
    this.#communityNumbers = new Map(data.communities.map(({ key }, number) => [key, number]));
    this.#authors = new Ledger(data.authors);
    this.#members = new Ledger(data.members);
    this.#domains = new Ledger(data.domains);
  }

  communityOf(subreddit: string | null): Community | undefined {
    const number = this.#communityNumbers.get(subreddit);
    return number === undefined ? undefined : this.#data.communities[number];
  }

  /** Training passes out-of-fold `effects`. In all else, it gets the same clues as a request. */
  cluesOf(
    subject: Subject,
    effects: Effects = measureEffects(this.#terms, this.#data.weights, subject),
  ): Clues {
    const { createdAt, signed, situation } = subject;
    const community = this.communityOf(subject.subreddit);
    const trackIn = (ledger: Ledger, key: number | null): Track =>
      key === null ? NO_TRACK : ledger.trackOf(key, createdAt);
    return {
      subject,
      knowledge: this,
      effects,
      community,
      communityNumber: this.#communityNumbers.get(subject.subreddit) ?? Number.NaN,
      author: signed ? trackIn(this.#authors, keyOf(subject.author)) : UNKNOWN_TRACK,
      member: signed && community ? trackIn(this.#members, memberKey(subject)) : UNKNOWN_TRACK,
      parentAuthor: situation.parent ? trackIn(this.#authors, keyOf(situation.parent.author)) : UNKNOWN_TRACK,
      domain: trackIn(this.#domains, keyOf(subject.domain)),
    };
  }

  /** What each word of a text adds to its `words` effect, strongest first. */
  wordEffects(text: string): WordEffect[] {
    return this.#terms.vectorizer.wordEffects(text, this.#data.weights.words);
  }
}

/** `examples` are in order of time. */
export function gatherKnowledge(
  examples: readonly Example[],
  standingOf: (score: number) => number,
  terms: TermsData,
  weights: EffectWeights,
): KnowledgeData {
  function ledgerBy(findKey: (subject: Subject) => number | null): LedgerData {
    const entries: LedgerEntry[] = [];
    for (const { subject, score } of examples) {
      const key = findKey(subject);
      if (key !== null)
        entries.push({ key, createdAt: subject.createdAt, score, standing: standingOf(score) });
    }
    return buildLedger(entries);
  }
  return {
    terms,
    weights,
    communities: describeCommunities(examples),
    authors: ledgerBy(({ author }) => keyOf(author)),
    members: ledgerBy(memberKey),
    domains: ledgerBy(({ domain }) => keyOf(domain)),
  };
}

function keyOf(name: string | null): number | null {
  return name === null ? null : hashName(name);
}

function memberKey({ author, subreddit }: Subject): number | null {
  return author === null || subreddit === null ? null : hashName(author, hashName(subreddit));
}
