import Papa from 'papaparse';

/** Small enough to parse within a frame. */
const SLICE = 128 * 1024;
const LONGEST_ROW = 1024 * 1024;
/** Excel's way to name the separator. */
const SEP_LINE = /^sep=(.)\r?\n/;

// A comma comes late, since it may be a decimal one.
export const SEPARATORS = { None: '\x1f', Tab: '\t', ';': ';', '|': '|', ',': ',' };

export type Row = Record<string, string>;
export type Csv = { file: File; encoding: string; separator: string; namesRow: number };

async function* textOf(file: File, encoding: string) {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for (let start = 0; start < file.size; start += SLICE) {
    const bytes = await file.slice(start, start + SLICE).arrayBuffer();
    const hasMore = start + SLICE < file.size;
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: hasMore });
    } catch {
      throw new Error(`The file is not valid ${encoding}.`);
    }
    if (text.includes('\0')) throw new Error(`It has NUL bytes, read as ${encoding}.`);
    yield { text, hasMore };
  }
}

/** A spreadsheet may pad its rows with empty cells. */
const widthOf = (cells: string[]) =>
  cells.map((cell) => !!cell.trim()).lastIndexOf(true) + 1;

async function guessEncoding(file: File, head: string): Promise<string> {
  if (/^(255,254|\d+,0),/.test(head)) return 'utf-16le';
  if (/^(254,255|0),/.test(head)) return 'utf-16be';
  try {
    for await (const slice of textOf(file, 'utf-8')) void slice;
    return 'utf-8';
  } catch {
    return 'windows-1252';
  }
}

/** Takes for the names the row that most later rows fit. */
export async function guess(file: File): Promise<Csv> {
  const bytes = new Uint8Array(await file.slice(0, SLICE).arrayBuffer());
  const head = bytes.slice(0, 4).join();
  if (['80,75,3,4', '208,207,17,224'].includes(head))
    throw new Error('This is a workbook or a ZIP file. Save it as CSV.');
  const encoding = await guessEncoding(file, head);
  const text = new TextDecoder(encoding).decode(bytes);
  const stated = SEP_LINE.exec(text)?.[1];
  let best = { separator: stated ?? SEPARATORS.None, namesRow: 1, fits: 0 };
  for (const separator of stated ?? Object.values(SEPARATORS)) {
    const config = { delimiter: separator, preview: 30 };
    const rows = Papa.parse<string[]>(text.replace(SEP_LINE, ''), config).data;
    rows.forEach((names, i) => {
      const width = widthOf(names);
      if (width < 2 || (i > 0 && /^\W?\d/.test(names[0]))) return;
      const fits = rows
        .slice(i + 1)
        .filter((row) => row.length >= width && widthOf(row) <= width).length;
      if (fits > best.fits) best = { separator, namesRow: i + 1, fits };
    });
  }
  return { file, encoding, ...best };
}

function parserFor(start: string, delimiter: string): Papa.Parser {
  const { linebreak } = Papa.parse(start, { delimiter, preview: 1 }).meta;
  // LF also ends a row that has CRLF, so the two may be mixed.
  return new Papa.Parser({ delimiter, newline: linebreak === '\r' ? '\r' : '\n' });
}

function rowOf(cells: string[], names: string[], number: number): Row {
  if (cells.length < widthOf(names)) throw new Error(`Row ${number} has too few cells.`);
  const nameless = cells.findIndex((cell, column) => cell && !names[column]) + 1;
  if (nameless)
    throw new Error(`Row ${number} fills column ${nameless}, which has no name.`);
  return Object.fromEntries(
    names.flatMap((name, column) => (name ? [[name, cells[column]]] : [])),
  );
}

/** The rows below the names, read as they are needed. Empty ones are skipped. */
export async function* rowsOf({ file, encoding, separator, namesRow }: Csv) {
  let parser: Papa.Parser | undefined;
  let names: string[] | undefined;
  let [rest, number, isEmpty] = ['', 0, true];
  for await (const { text, hasMore } of textOf(file, encoding)) {
    const all = parser ? rest + text : text.replace(SEP_LINE, '');
    parser ??= parserFor(all, separator);
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(
      all,
      0,
      hasMore,
    );
    rest = all.slice(meta.cursor);

    for (const [i, cells] of data.entries()) {
      if (++number < namesRow) continue;
      if (errors.some(({ row }) => row === i))
        throw new Error(`Row ${number} has a stray quote.`);
      cells.push(cells.pop()!.replace(/\r$/, ''));
      if (widthOf(cells) === 0) continue;
      if (names) {
        isEmpty = false;
        yield rowOf(cells, names, number);
      } else {
        names = cells.map((cell) => cell.trim());
        const twice = names.find((name, i, all) => name && all.indexOf(name) < i);
        if (twice) throw new Error(`Two columns are named ${twice}.`);
      }
    }
    if (rest.length > LONGEST_ROW)
      throw new Error(`Row ${number + 1} has a quote that is never closed.`);
  }
  if (isEmpty) throw new Error('The file has no rows of values.');
}
