import type { ReactNode } from 'react';
import { send } from '../../api/client.js';
import type { Version } from '../../api/replies.js';
import { useAction } from '../../api/use-action.js';
import { SERIES_COLORS } from '../../charts/colors.js';
import { formatCount, formatTime } from '../../format.js';
import { Badge, Card, Notice } from '../../ui/blocks.js';

interface VersionsCardProps {
  /** Of one model and target, newest first. */
  versions: Version[];
  compared: Version[];
  onCompare: (versions: number[]) => void;
}

export function VersionsCard({ versions, compared, onCompare }: VersionsCardProps): ReactNode {
  const [{ name, target }] = versions;
  const move = useAction((version: number | null) =>
    version === null
      ? send<Version>('POST', `/admin/models/${name}/rollback`, { target: target ?? undefined })
      : send<Version>('POST', `/admin/models/${name}/promote`, { version }),
  );

  function toggle(toggled: Version): void {
    const next = versions.filter((each) => compared.includes(each) !== (each === toggled));
    onCompare(next.map(({ version }) => version));
  }

  const rollBack = versions.length > 1 && (
    <button
      type="button"
      className="button compact"
      disabled={move.isPending}
      onClick={() => move.mutate(null)}
    >
      Roll back
    </button>
  );
  return (
    <Card title="Versions" note="Tick those to compare." actions={rollBack}>
      {move.error && <Notice tone="negative">{move.error.message}</Notice>}
      {move.data && <Notice tone="positive">Version {move.data.version} is now live.</Notice>}
      <ol className="divided versions">
        {versions.map((each) => {
          const ticked = compared.includes(each);
          return (
            <li key={each.version}>
              <input
                type="checkbox"
                aria-label={`Compare version ${each.version}`}
                checked={ticked}
                disabled={compared.length === (ticked ? 1 : SERIES_COLORS.length)}
                onChange={() => toggle(each)}
              />
              <div>
                <div className="row">
                  <strong>
                    v{each.version} · {each.algorithm}
                  </strong>
                  <span className="muted small">
                    {formatCount(each.rows, 'row')} · {formatTime(each.createdAt)}
                  </span>
                </div>
                <p className="muted small">{each.verdict}</p>
              </div>
              {each.live ? (
                <Badge tone="positive">Live</Badge>
              ) : (
                <button
                  type="button"
                  className="button compact"
                  aria-label={`Promote version ${each.version}`}
                  disabled={move.isPending}
                  onClick={() => move.mutate(each.version)}
                >
                  Promote
                </button>
              )}
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
