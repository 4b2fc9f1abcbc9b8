import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitepress';

const pathTo = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const pages = (titles: Record<string, string>) =>
  Object.entries(titles).map(([page, text]) => ({ text, link: `/${page}` }));

const operators = readdirSync(pathTo('../../../docs/operators')).map((file) => file.replace('.md', ''));

export default defineConfig({
  title: 'more-rxjs',
  description: 'Split, batch, interleave, merge in order and partition RxJS streams.',
  srcDir: '../../docs',
  cacheDir: '.cache',
  rewrites: { 'README.md': 'index.md' },
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: {
    // A git host shows README.md for a folder; the site calls that page index.
    config: (markdown) =>
      markdown.core.ruler.before('normalize', 'readme', (state) => {
        state.src = state.src.replaceAll('/README.md', '/index.md');
      }),
  },
  themeConfig: {
    search: { provider: 'local' },
    nav: pages({ choosing: 'Operators', playground: 'Playground' }),
    sidebar: [
      {
        text: 'Guide',
        items: pages({
          '': 'Introduction',
          choosing: 'Which operator do I need?',
          guarantees: 'Guarantees, limits and errors',
          linq: 'Coming from LINQ',
          'event-feeds': 'Event feeds',
          angular: 'Angular',
          playground: 'Playground',
        }),
      },
      { text: 'Operators', items: operators.map((name) => ({ text: name, link: `/operators/${name}` })) },
      {
        text: 'Inside',
        items: pages({ performance: 'Performance', testing: 'Testing', architecture: 'Architecture' }),
      },
    ],
  },
  vite: {
    server: { host: '127.0.0.1', fs: { allow: [pathTo('../../..')] } },
    // VitePress asks for some of its own dependencies to be pre-bundled, which cannot be found from the pages either.
    plugins: [
      { name: 'no-pre-bundling', configResolved: ({ optimizeDeps }) => void (optimizeDeps.include = []) },
    ],
    resolve: {
      // The pages lie outside this package, so they would not find its Vue.
      alias: [
        { find: 'more-rxjs', replacement: pathTo('../../../src/index.ts') },
        { find: /^vue$/, replacement: pathTo('../node_modules/vue/dist/vue.runtime.esm-bundler.js') },
        {
          find: /^vue\/server-renderer$/,
          replacement: pathTo('../node_modules/vue/server-renderer/index.mjs'),
        },
      ],
    },
  },
});
