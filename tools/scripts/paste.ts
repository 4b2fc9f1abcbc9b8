// Copies into the manual the files that it shows whole, each after its `<!-- file: path -->`.
import { readFileSync, writeFileSync } from 'node:fs';
import { manualPages } from './manual';

for (const page of manualPages()) {
  const text = readFileSync(page, 'utf8');
  const pasted = text.replace(
    /^(<!-- file: (\S+) -->\n)(?:\n```ts\n[^]*?^```\n)?/gm,
    (_, marker: string, file: string) => `${marker}\n\`\`\`ts\n${readFileSync(file, 'utf8')}\`\`\`\n`,
  );
  if (pasted !== text) writeFileSync(page, pasted);
}
