import {
  type ASTVisitor,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  type ValidationContext,
} from 'graphql';
import { type ComplexityEstimatorArgs, getComplexity } from 'graphql-query-complexity';
import { InvalidInputError, messageOf } from '../../errors.js';

export const MAX_DEPTH = 15;
export const MAX_ALIASES = 50;
/** Roughly the values in a reply. It stops nested lists from multiplying into millions of rows. */
export const MAX_COST = 500_000;
/** A root field runs its own SQL or model, which costs far more than reading one value. */
const ROOT_FIELD_COST = 5000;
/** Bounds parsing and validation, some of whose rules are quadratic. */
export const MAX_TOKENS = 5000;

export function limitAliases(context: ValidationContext): ASTVisitor {
  let aliases = 0;
  return {
    Field(node): void {
      if (node.alias && ++aliases === MAX_ALIASES + 1) {
        context.reportError(
          new GraphQLError(`A query may have at most ${MAX_ALIASES} aliases.`, { nodes: node }),
        );
      }
    },
  };
}

export function checkCost(
  schema: GraphQLSchema,
  query: DocumentNode,
  variables: Record<string, unknown>,
): void {
  let cost: number;
  try {
    cost = getComplexity({ schema, query, variables, estimators: [estimate] });
  } catch (cause) {
    throw new InvalidInputError('query', messageOf(cause), { cause });
  }
  if (cost > MAX_COST) {
    throw new InvalidInputError(
      'query',
      `costs ${cost}, and the most is ${MAX_COST}. Lower its limits or nest less`,
    );
  }
}

/** A field with a `limit` counts its selection that many times. */
function estimate({ type, args, childComplexity }: ComplexityEstimatorArgs): number {
  const rows = typeof args.limit === 'number' ? Math.max(1, args.limit) : 1;
  return (type.name === 'Query' || type.name === 'Mutation' ? ROOT_FIELD_COST : 1) + rows * childComplexity;
}
