import type { TextRule } from './scanner';

/** Cuts at LF, CRLF and CR. */
export const atLineEnds: TextRule = (add, cut) => {
  /** The last text ended in a CR. Its line has gone, so an LF that follows is skipped. */
  let afterCr = false;
  let unfinished = false;
  return {
    next(text: string): void {
      let start = afterCr && text[0] === '\n' ? 1 : 0;
      let lf = text.indexOf('\n', start);
      let cr = text.indexOf('\r');
      while (lf >= 0 || cr >= 0) {
        const atCr = cr >= 0 && (lf < 0 || cr < lf);
        cut(text.slice(start, atCr ? cr : lf));
        start = (atCr && lf !== cr + 1 ? cr : lf) + 1;
        if (atCr) cr = text.indexOf('\r', start);
        if (lf === start - 1) lf = text.indexOf('\n', start);
      }
      afterCr = text.endsWith('\r');
      unfinished = start < text.length;
      add(text.slice(start));
    },
    complete(): void {
      if (unfinished) cut('');
    },
  };
};
