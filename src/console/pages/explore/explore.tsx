import type { ReactNode } from 'react';
import { Outlet } from 'react-router';
import { paths } from '../../paths.js';
import { Tabs } from '../../ui/tabs.js';
import '../../styles/explore.css';

const TABS = {
  Search: paths.search,
  Trends: paths.trends,
  Subreddits: paths.subreddits,
  Recommend: paths.recommend,
  Data: paths.data,
};

export function Explore(): ReactNode {
  return (
    <>
      <Tabs label="Explore" tabs={TABS} />
      <Outlet />
    </>
  );
}
