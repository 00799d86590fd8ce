import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';
import { type SentimentFigures, TOP_STORIES } from '../../../analytics/report/figures.js';
import { graphql } from '../../api/client.js';

/** While the workers are still scoring, the figures are read again this often. */
const SCORING_POLL_MS = 3000;

const FILTERS =
  'target: $target, subreddit: $subreddit, from: $from, to: $to, includeSarcasm: $sarcasm, includeQuotes: $quotes';

const QUERY = `
  query ($target: String, $subreddit: String, $from: DateTime, $to: DateTime, $sarcasm: Boolean, $quotes: Boolean, $minComments: Int) {
    overall: sentimentOverall(${FILTERS}) { ...shares excluded { sarcasm quotes total } unscored warnings }
    days: sentimentByDay(${FILTERS}) { ...shares date }
    states: sentimentByState(${FILTERS}) { ...shares state code }
    stories: sentimentTopStories(${FILTERS}, minComments: $minComments, limit: ${TOP_STORIES}) {
      positive { ...story }
      negative { ...story }
    }
    commentScores: sentimentByCommentScore(${FILTERS}) { ...shares score }
    submissionScores: sentimentBySubmissionScore(${FILTERS}) { ...shares score }
  }
  fragment story on SubmissionSentiment { ...shares submissionId title subreddit score }
  fragment shares on SentimentAggregate {
    comments positive negative positivePercent negativePercent netPercent
    positiveInterval { low high } negativeInterval { low high } netInterval { low high }
    model { name version }
  }`;

export function useFigures(variables: object): UseQueryResult<SentimentFigures> {
  return useQuery({
    queryKey: ['sentiment', variables],
    queryFn: ({ signal }) => graphql<SentimentFigures>(QUERY, variables, signal),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.overall.unscored ? SCORING_POLL_MS : false),
  });
}
