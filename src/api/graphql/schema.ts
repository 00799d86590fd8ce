import { defaultFieldResolver, type GraphQLObjectType, type GraphQLSchema } from 'graphql';
import type { Scope } from '../../config.js';
import { importFolder } from '../../import-folder.js';
import { requireScope } from '../keyring.js';
import { builder, type GraphqlContext } from './builder.js';

/** Each module in fields/ adds its types and fields to the builder when it is imported. */
export async function buildSchema(): Promise<GraphQLSchema> {
  await importFolder(new URL('./fields/', import.meta.url));
  const schema = builder.toSchema();
  guardFields(schema.getQueryType(), (name) => (/^(predict|sanitize)/.test(name) ? 'predict' : 'read'));
  guardFields(schema.getMutationType(), () => 'admin');
  return schema;
}

/** Done here for every root field, so that none can forget it. */
function guardFields(root: GraphQLObjectType | null | undefined, scopeOf: (name: string) => Scope): void {
  for (const field of Object.values(root?.getFields() ?? {})) {
    const resolve = field.resolve ?? defaultFieldResolver;
    const scope = scopeOf(field.name);
    field.resolve = (source, args, context: GraphqlContext, info) => {
      requireScope(context.caller, scope);
      return resolve(source, args, context, info);
    };
  }
}
