import { readFileSync } from 'node:fs';

/** A block of TypeScript in the manual. */
export interface Block {
  /** Its page and line, fit for a file's name. */
  name: string;
  code: string;
  /**
   * - `excerpt`: after `<!-- from: path -->`, a part of that file.
   * - `file`: after `<!-- file: path -->`, the whole of it.
   * - `call`: after `<!-- call -->`, the use of a connector, which needs a server. `check:connectors` compiles it.
   * - `signature`: it starts with `function`.
   * - `program`: any other. It prints the `text` block after the word "prints", or else nothing.
   */
  kind: 'excerpt' | 'file' | 'call' | 'signature' | 'program';
  origin: string;
  printed: string;
}

const BLOCK =
  /(?:<!-- (from|file|call)(?:: (\S+))? -->\n+)?^```(?:ts|js|typescript|javascript|html)\n([^]*?)^```\n(?:\nprints\n\n```text\n([^]*?)^```)?/gm;

function kindOf(marker: string | undefined, code: string): Block['kind'] {
  if (marker) return marker === 'file' || marker === 'call' ? marker : 'excerpt';
  return code.startsWith('function ') ? 'signature' : 'program';
}

export function blocksIn(pages: string[]): Block[] {
  return pages.flatMap((page) => {
    const text = readFileSync(page, 'utf8');
    return [...text.matchAll(BLOCK)].map(({ index, 1: marker, 2: origin, 3: code, 4: printed = '' }) => ({
      name: `${page.replace(/\W/g, '-')}-line-${text.slice(0, index).split('\n').length}`,
      kind: kindOf(marker, code),
      code,
      origin,
      printed,
    }));
  });
}
