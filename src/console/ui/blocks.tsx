import { type ReactNode, useId } from 'react';

export type Tone = 'neutral' | 'accent' | 'positive' | 'negative' | 'caution';

interface HeadedProps {
  title: string;
  note?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function PageHeading({ title, note, actions }: HeadedProps): ReactNode {
  return (
    <header className="page-heading">
      <title>{`${title} · Karmacast`}</title>
      <div>
        <h1>{title}</h1>
        {note && <p>{note}</p>}
      </div>
      {actions}
    </header>
  );
}

export function Card({ title, note, actions, children }: Partial<HeadedProps>): ReactNode {
  const id = useId();
  return (
    <section className="card" aria-labelledby={title && id}>
      {title && (
        <header>
          <h2 id={id} className="user-text">
            {title}
          </h2>
          {actions}
          {note && <p className="card-note muted small">{note}</p>}
        </header>
      )}
      {children}
    </section>
  );
}

/** Stands in for content that is not there, and says what to do next. */
export function Empty({ title, note, actions }: HeadedProps): ReactNode {
  return (
    <div className="empty">
      <h2>{title}</h2>
      {note && <p>{note}</p>}
      {actions}
    </div>
  );
}

interface TonedProps {
  tone?: Tone;
  children: ReactNode;
}

export function Badge({ tone, children }: TonedProps): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function Notice({ tone, children }: TonedProps): ReactNode {
  return (
    <p className="notice" data-tone={tone} role={tone === 'negative' ? 'alert' : undefined}>
      {children}
    </p>
  );
}

export interface Stat {
  label: string;
  value: string;
  note?: string;
  tone?: 'positive' | 'negative';
}

export function Stats({ stats }: { stats: Stat[] }): ReactNode {
  return (
    <dl className="stats">
      {stats.map(({ label, value, note, tone }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className={`value ${tone ?? ''}`}>{value}</dd>
          {note && <dd className="note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

export function Warnings({ warnings }: { warnings: string[] }): ReactNode {
  return [...new Set(warnings)].map((warning) => (
    <Notice key={warning} tone="caution">
      {warning}
    </Notice>
  ));
}
