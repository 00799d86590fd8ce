import type { ReactNode } from 'react';
import { Link, NavLink, Outlet, ScrollRestoration } from 'react-router';
import { useInfo } from '../api/queries.js';
import { paths } from '../paths.js';
import { Icon } from '../ui/icon.js';
import logo from './logo.svg';
import { toggleTheme } from './theme.js';

export function Shell(): ReactNode {
  const info = useInfo();
  return (
    <>
      <a className="skip-link button" href="#main">
        Skip to content
      </a>
      <header className="top-bar">
        {info.data?.synthetic && (
          <p className="synthetic-banner">
            <strong>Synthetic data.</strong> Every comment, author and figure in this demo is generated.
          </p>
        )}
        <div className="page">
          <Link className="brand plain" to={paths.write}>
            <img src={logo} alt="" width="24" height="24" />
            Karmacast
          </Link>
          <nav className="main-nav" aria-label="Main">
            <NavLink to={paths.write}>Write</NavLink>
            <NavLink to={paths.sentiment}>Sentiment</NavLink>
            <NavLink to={paths.explore}>Explore</NavLink>
            <NavLink to={paths.admin}>Back office</NavLink>
          </nav>
          <div className="row tools">
            <a className="button quiet" href="/docs">
              API docs
            </a>
            <a className="button quiet" href="/graphiql">
              GraphiQL
            </a>
            <button
              type="button"
              className="button quiet"
              aria-label="Switch light and dark"
              onClick={toggleTheme}
            >
              <Icon name="theme" />
            </button>
          </div>
        </div>
      </header>
      <main id="main" className="page stack" tabIndex={-1}>
        <Outlet />
      </main>
      <ScrollRestoration />
    </>
  );
}
