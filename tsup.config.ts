import { defineConfig } from 'tsup';

export default defineConfig({
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  treeshake: true,
  dts: true,
  sourcemap: true,
  clean: true,
});
