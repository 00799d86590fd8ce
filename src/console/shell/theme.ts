const STORAGE_KEY = 'karmacast.theme';

/** With no stored choice, the page follows the system. */
export function applyStoredTheme(): void {
  document.documentElement.dataset.theme = localStorage.getItem(STORAGE_KEY) ?? 'system';
}

export function toggleTheme(): void {
  if (localStorage.getItem(STORAGE_KEY) === systemOpposite()) localStorage.removeItem(STORAGE_KEY);
  else localStorage.setItem(STORAGE_KEY, systemOpposite());
  applyStoredTheme();
}

function systemOpposite(): string {
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'light' : 'dark';
}
