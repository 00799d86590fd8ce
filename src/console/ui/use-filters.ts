import { useSearchParams } from 'react-router';

export type Filters<Name extends string> = Record<Name, string>;
export type SetFilters<Name extends string> = (changes: Partial<Filters<Name>>) => void;

/** State that lives in the URL's query. A filter at its default is left out of it. */
export function useFilters<Name extends string>(defaults: Filters<Name>): [Filters<Name>, SetFilters<Name>] {
  const [query, setQuery] = useSearchParams();
  const filters = { ...defaults };
  for (const name in defaults) filters[name] = query.get(name) ?? defaults[name];

  function setFilters(changes: Partial<Filters<Name>>): void {
    // Read afresh, since two fields can settle between renders.
    const next = new URLSearchParams(location.search);
    for (const name in changes) {
      const value = changes[name] ?? defaults[name];
      if (value === defaults[name]) next.delete(name);
      else next.set(name, value);
    }
    // In the router's usual transition, a clicked control would spring back until the page had rendered.
    setQuery(next, { replace: true, preventScrollReset: true, flushSync: true });
  }
  return [filters, setFilters];
}
