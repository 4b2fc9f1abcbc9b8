import { deferIterable } from 'more-rxjs/deferIterable';
import { firstValueFrom, fromEvent, type Observable, takeUntil } from 'rxjs';

export interface Post {
  id: string;
  date: string;
  title: string;
}

/** The posts of a paged API, newest first, each once. A page is fetched when its first post is asked for. */
export function paged(
  getPage: (page: number) => Observable<Post[]>,
): AsyncIterable<Post> {
  return deferIterable(async function* ({ signal }) {
    const seen = new Set<string>();
    let oldest: string | undefined;
    for (let page = 1; ; page++) {
      const request$ = getPage(page).pipe(takeUntil(fromEvent(signal, 'abort')));
      const posts = await firstValueFrom(request$, { defaultValue: [] });
      if (posts.length === 0) return;
      for (const post of posts) {
        // New posts push the others onto later pages, which then bring them again.
        if (seen.has(post.id) || post.date > (oldest ?? post.date)) continue;
        seen.add(post.id);
        oldest = post.date;
        yield post;
      }
    }
  });
}
