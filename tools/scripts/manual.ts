import { readdirSync } from 'node:fs';

/** The README and every page under docs/. */
export function manualPages(root = '.'): string[] {
  const pages = readdirSync(`${root}/docs`, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.md'),
  );
  return ['README.md', ...pages.sort().map((name) => `docs/${name}`)];
}
