export const SYNTHETIC_WARNING =
  'This model learned from synthetic demo data, so its predictions say nothing of the real Reddit.';
