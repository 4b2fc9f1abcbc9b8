import Papa from 'papaparse';

/** Small enough to parse within a frame. The page gets a turn while each slice is read. */
const SLICE = 128 * 1024;
const LONGEST_ROW = 1024 * 1024;
const BYTE_ORDER_MARKS: Record<string, string> = {
  '239,187': 'utf-8',
  '255,254': 'utf-16le',
  '254,255': 'utf-16be',
};

export interface Row {
  /** By the names in the first row. */
  cells: Record<string, string>;
  length: number;
  /** How much of the file has been read, from 0 to 1. */
  progress: number;
}

/** Decodes across slices, which Papa's own reader of files does not, and refuses a bad byte. */
async function* textOf(file: Blob, encoding: string) {
  const mark = new Uint8Array(await file.slice(0, 2).arrayBuffer()).join();
  const decoder = new TextDecoder(BYTE_ORDER_MARKS[mark] ?? encoding, { fatal: true });
  for (let start = 0; start < file.size; start += SLICE) {
    const bytes = await file.slice(start, start + SLICE).arrayBuffer();
    const progress = (start + bytes.byteLength) / file.size;
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: progress < 1 });
    } catch {
      throw new Error(`The file is not valid ${decoder.encoding}. Choose its encoding.`);
    }
    yield { text, progress };
  }
}

/** The delimiter is the one that gives the first row the most cells. Later rows may have decimal commas. */
function parserFor(start: string): Papa.Parser {
  const [best] = ['\t', ';', ',']
    .map((delimiter) =>
      Papa.parse<string[]>(start.trimStart(), { delimiter, preview: 1 }),
    )
    .sort((a, b) => (b.data[0]?.length ?? 0) - (a.data[0]?.length ?? 0));
  const { delimiter, linebreak } = best.meta;
  return new Papa.Parser({
    delimiter,
    newline: linebreak as Papa.ParseConfig['newline'],
  });
}

/** The rows of a CSV file, read as they are needed. Rows with nothing in them are skipped. */
export async function* rowsOf(file: Blob, encoding: string): AsyncGenerator<Row> {
  let parser: Papa.Parser | undefined;
  let names: string[] | undefined;
  let rest = '';
  let number = 0;
  for await (const { text, progress } of textOf(file, encoding)) {
    // Excel may start a file with a line such as "sep=;".
    const all = parser ? rest + text : text.replace(/^sep=.\r?\n/, '');
    parser ??= parserFor(all);
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(
      all,
      0,
      progress < 1,
    );
    rest = all.slice(meta.cursor);

    for (const [i, values] of data.entries()) {
      number++;
      if (errors.some(({ row }) => row === i))
        throw new Error(`Row ${number} has a stray quote.`);
      if (values.every((value) => value.trim() === '')) continue;
      if (!names) {
        names = values;
        if (new Set(names).size < names.length)
          throw new Error('Two columns have the same name.');
      } else if (values.length === names.length) {
        const cells = Object.fromEntries(
          names.map((name, column) => [name, values[column]]),
        );
        yield { cells, length: values.join().length, progress };
      } else {
        throw new Error(
          `Row ${number} has ${values.length} cells, and the first has ${names.length}.`,
        );
      }
    }
    if (rest.length > LONGEST_ROW)
      throw new Error(`Row ${number + 1} has a quote that is never closed.`);
  }
}
