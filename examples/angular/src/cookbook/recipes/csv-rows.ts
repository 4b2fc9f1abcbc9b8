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

/** The delimiter is the one that gives the first row the most cells, since later rows may have decimal commas. */
function parserFor(start: string): Papa.Parser {
  const [best] = ['\t', ';', ',']
    .map((delimiter) =>
      Papa.parse<string[]>(start.trimStart(), { delimiter, preview: 9 }),
    )
    .map(({ data, meta }) => ({
      ...meta,
      first: data[0]?.length ?? 0,
      all: data.flat().length,
    }))
    .sort((a, b) => b.first - a.first || b.all - a.all);
  // LF also ends a row that has CRLF, so the two may be mixed.
  return new Papa.Parser({
    delimiter: best.delimiter,
    newline: best.linebreak === '\r' ? '\r' : '\n',
  });
}

function namesIn(values: string[]): string[] {
  const names = values.map((value) => value.trim());
  const twice = names.find((name, column) => name && names.indexOf(name) < column);
  if (twice) throw new Error(`Two columns are named ${twice}.`);
  return names;
}

/** A spreadsheet may pad its rows with columns that have no name and no value. */
function cellsOf(values: string[], names: string[], number: number): Row['cells'] {
  if (
    values.length < names.length ||
    values.some((value, column) => value && !names[column])
  ) {
    throw new Error(`Row ${number} does not fit the column names in the first row.`);
  }
  return Object.fromEntries(
    names.flatMap((name, column) => (name ? [[name, values[column]]] : [])),
  );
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
      values.push(values.pop()!.replace(/\r$/, ''));
      if (values.every((value) => value.trim() === '')) continue;
      if (!names) names = namesIn(values);
      else
        yield {
          cells: cellsOf(values, names, number),
          length: values.join().length,
          progress,
        };
    }
    if (rest.length > LONGEST_ROW)
      throw new Error(`Row ${number + 1} has a quote that is never closed.`);
  }
}
