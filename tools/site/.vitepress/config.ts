import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type MarkdownRenderer } from 'vitepress';
import { laneNamesIn } from '../../diagrams/laneNames';

const pathTo = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const pages = (titles: Record<string, string>) =>
  Object.entries(titles).map(([page, text]) => ({ text, link: `/${page}` }));

const read = (page: string): string => readFileSync(pathTo(`../../../docs/${page}.md`), 'utf8');

const pagesIn = (text: string): string[] => [...new Set(text.match(/operators\/\w+/g))];
const sections = read('choosing').split(/^## /m).slice(1);

/** The operators' pages, grouped and ordered as in choosing.md, each once and under its own title. */
const [sixMain, ...otherTasks] = sections.map((section, index) => ({
  text: section.split('\n')[0],
  collapsed: false,
  items: pagesIn(section)
    .filter((page) => !pagesIn(sections.slice(0, index).join()).includes(page))
    .map((page) => ({
      text: read(page).split('\n')[0].slice(2),
      link: `/${page}`,
    })),
}));

/** The recipes of a chapter, in the order in which its first page lists them. */
const chapter = (text: string, folder: string) => ({
  text,
  link: `/${folder}`,
  collapsed: true,
  items: [...new Set(read(folder).match(new RegExp(`(?<=\\()${folder}/[\\w-]+`, 'g')))].map((page) => ({
    text: /^# (.*)/m.exec(read(page))![1],
    link: `/${page}`,
  })),
});

function frameDiagrams({ renderer: { rules }, utils }: MarkdownRenderer): void {
  const renderImage = rules.image!;
  rules.image = (tokens, index, ...rest) => {
    const source = tokens[index].attrGet('src')!;
    if (!source.includes('diagrams/')) return renderImage(tokens, index, ...rest);
    const svg = readFileSync(pathTo(`../../../docs/diagrams/${basename(source)}`), 'utf8');
    // With its size known, an image that loads late does not move the heading that a link led to.
    for (const side of ['width', 'height']) tokens[index].attrSet(side, svg.match(`${side}="(.*?)"`)![1]);
    const [image, names] = [renderImage(tokens, index, ...rest), laneNamesIn(svg)];
    return `<DiagramFrame :names="${utils.escapeHtml(JSON.stringify(names))}">${image}</DiagramFrame>`;
  };
}

/** The top of an operator's page ranks above the sections elsewhere that name it. */
const boostDocument = (id: string, _: string, found?: Record<string, unknown>): number =>
  id.includes('/operators/') && (found?.titles as string[]).length === 0 ? 1.5 : 1;

export default defineConfig({
  title: 'more-rxjs',
  description: 'Split, batch, interleave, merge in order and partition RxJS streams.',
  srcDir: '../../docs',
  cacheDir: '.cache',
  rewrites: { 'README.md': 'index.md' },
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: {
    // The anchors of a git host, so that one link works in both places.
    anchor: {
      slugify: (heading) =>
        heading
          .toLowerCase()
          .replace(/[^\p{L}\d _-]/gu, '')
          .replaceAll(' ', '-'),
    },
    config(markdown) {
      // A git host shows README.md for a folder; the site calls that page index.
      markdown.core.ruler.before('normalize', 'readme', (state) => {
        state.src = state.src.replaceAll('/README.md', '/index.md');
        // The changelog lies beside the manual's folder, and the site shows it as one of its pages.
        state.src = state.src.replaceAll('](../CHANGELOG.md', '](changelog.md').replaceAll('](docs/', '](');
      });
      frameDiagrams(markdown);
    },
  },
  themeConfig: {
    search: { provider: 'local', options: { miniSearch: { searchOptions: { boostDocument } } } },
    nav: pages({
      choosing: 'Operators',
      cookbook: 'Cookbook',
      connectors: 'Connectors',
      playground: 'Playground',
      changelog: 'Changelog',
    }),
    sidebar: [
      sixMain,
      {
        text: 'Guide',
        items: pages({
          '': 'Introduction',
          choosing: 'Which operator do I need?',
          backpressure: 'Backpressure',
          troubleshooting: 'Symptoms and cures',
          bars: 'From live feeds to bars',
          'event-feeds': 'Event feeds',
          windows: 'Windows in event time',
          guarantees: 'Guarantees, limits and errors',
          changelog: 'Changelog',
          linq: 'Coming from LINQ',
          angular: 'In Angular',
          'marble-tests': 'Marble tests',
          'reading-diagrams': 'Reading a diagram',
          playground: 'Playground',
        }),
      },
      chapter('Angular cookbook', 'cookbook'),
      chapter('Connectors', 'connectors'),
      ...otherTasks,
      {
        text: 'Inside',
        items: pages({ performance: 'Performance', architecture: 'Architecture' }),
      },
    ],
  },
  vite: {
    server: { host: '127.0.0.1', fs: { allow: [pathTo('../../..')] } },
    // VitePress asks for some of its own dependencies to be pre-bundled, which cannot be found from the pages either.
    plugins: [
      { name: 'no-pre-bundling', configResolved: ({ optimizeDeps }) => void (optimizeDeps.include = []) },
    ],
    // Left outside the bundle, Vue's copy of this would be mixed up with the one that the root package installs.
    ssr: { noExternal: ['entities'] },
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
