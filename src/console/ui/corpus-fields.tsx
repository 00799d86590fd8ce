import type { ReactNode } from 'react';
import { useGet } from '../api/queries.js';
import type { Page, Subreddit } from '../api/replies.js';
import { FilterField } from './fields.js';
import type { Filters, SetFilters } from './use-filters.js';

interface SubredditFieldProps {
  value: string;
  onChange: (subreddit: string) => void;
  placeholder?: string;
}

/** Takes any name, and suggests stored ones to those who may read them. */
export function SubredditField({ value, onChange, placeholder = 'All' }: SubredditFieldProps): ReactNode {
  const stored = useGet<Page<Subreddit>>('/subreddits', { prefix: value });
  return (
    <FilterField
      label="Subreddit"
      type="search"
      autoCapitalize="none"
      spellCheck={false}
      placeholder={placeholder}
      value={value}
      onChange={onChange}
      suggestions={stored.data?.items.map(({ name }) => name) ?? []}
    />
  );
}

type Days = Filters<'from' | 'to'>;

export function DayFields({ days, onChange }: { days: Days; onChange: SetFilters<keyof Days> }): ReactNode {
  return (
    <>
      <FilterField label="From" type="date" value={days.from} onChange={(from) => onChange({ from })} />
      <FilterField label="To" type="date" value={days.to} onChange={(to) => onChange({ to })} />
    </>
  );
}

/** A reader's range includes its last day, while the API's `to` is exclusive. */
export function toApiRange({ from, to }: Days): Days {
  const end = new Date(to);
  end.setUTCDate(end.getUTCDate() + 1);
  return { from, to: Number.isNaN(end.getTime()) ? to : end.toISOString() };
}
