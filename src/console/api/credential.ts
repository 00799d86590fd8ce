/** The admin token or an API key. Session storage forgets it when the tab closes. */
const STORAGE_KEY = 'karmacast.credential';

export function hasCredential(): boolean {
  return sessionStorage.getItem(STORAGE_KEY) !== null;
}

export function storeCredential(credential: string | null): void {
  if (credential === null) sessionStorage.removeItem(STORAGE_KEY);
  else sessionStorage.setItem(STORAGE_KEY, credential);
}

export function authorization(): Record<string, string> {
  const credential = sessionStorage.getItem(STORAGE_KEY);
  return credential === null ? {} : { authorization: `Bearer ${credential}` };
}
