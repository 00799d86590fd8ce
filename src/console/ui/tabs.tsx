import type { ReactNode } from 'react';
import { NavLink } from 'react-router';

export function Tabs({ label, tabs }: { label: string; tabs: Record<string, string> }): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {Object.entries(tabs).map(([name, path]) => (
        <NavLink key={path} to={path}>
          {name}
        </NavLink>
      ))}
    </nav>
  );
}
