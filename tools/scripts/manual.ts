import { readdirSync } from 'node:fs';

/** The README, the changelog and every page under docs/. */
export function manualPages(): string[] {
  const pages = readdirSync('docs', { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.md'),
  );
  return ['README.md', 'CHANGELOG.md', ...pages.sort().map((name) => `docs/${name}`)];
}
