import { defineConfig } from 'tsup';

/**
 * Property names that never leave the library, shortened in the build because a user's minifier cannot know that.
 * CI runs the tests on the build too, so a name that is listed by mistake fails there.
 */
const internal = `advance arrived awaited claimed deadline drain due ended fail first head held hold index input inputs
  keep lackedBy letGo lifetime outlets pause poll position precedes ready release resize score scoreOf sealed silent slots
  start step stopped subscribers timer top vacate wake`;

export default defineConfig({
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  treeshake: true,
  dts: true,
  sourcemap: true,
  clean: true,
  esbuildOptions(options) {
    options.mangleProps = new RegExp(`^(${internal.split(/\s+/).join('|')})$`);
  },
});
