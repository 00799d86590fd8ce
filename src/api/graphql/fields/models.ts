import { builder } from '../builder.js';

export const ModelRefType = builder.objectRef<{ name: string; version: number }>('ModelRef').implement({
  description: 'The model version that gave an answer.',
  fields: (t) => ({ name: t.exposeString('name'), version: t.exposeInt('version') }),
});

builder.queryField('liveModels', (t) =>
  t.field({
    type: [ModelRefType],
    description: 'The model versions being served.',
    resolve: (_root, _args, { services }) => services.models.all().map(({ ref }) => ref),
  }),
);
