import { HttpClient } from '@angular/common/http';
import {
  afterNextRender,
  ChangeDetectorRef,
  Component,
  DestroyRef,
  type ElementRef,
  inject,
  signal,
  viewChild,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount } from 'more-rxjs/batchCount';
import { mergeSorted } from 'more-rxjs/mergeSorted';
import { toAsyncIterable } from 'more-rxjs/toAsyncIterable';
import { firstValueFrom, Observable, retry, Subject, timeout } from 'rxjs';
import { describe, PATIENCE } from './failures';
import { paged, type Post } from './paged';

/** Emits as soon as an element is in view, also if it is already. */
const inView = (element: Element) =>
  new Observable<void>((subscriber) => {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some((entry) => entry.isIntersecting)) subscriber.next();
    });
    observer.observe(element);
    return () => observer.disconnect();
  });

@Component({
  selector: 'app-infinite-scroll',
  host: {
    style: 'display: block; height: 60vh; overflow-y: auto; overflow-anchor: none',
  },
  template: `
    @for (post of posts(); track post) {
      <p>{{ post.date }} {{ post.title }}</p>
    }
    <div #end style="display: flex; align-items: center; gap: 8px">
      @if (problem()) {
        <p role="alert">Not loaded. {{ problem() }}</p>
        <button (click)="problem.set(''); tryAgain$.next()">Try again</button>
      } @else {
        <p role="status">{{ hasEnded() ? 'No more posts' : 'Loading…' }}</p>
      }
    </div>
  `,
})
export class InfiniteScroll {
  private readonly http = inject(HttpClient);
  private readonly destroyRef = inject(DestroyRef);
  private readonly view = inject(ChangeDetectorRef);
  private readonly end = viewChild.required<ElementRef<Element>>('end');
  protected readonly posts = signal<Post[]>([]);
  protected readonly hasEnded = signal(false);
  protected readonly problem = signal('');
  protected readonly tryAgain$ = new Subject<void>();

  constructor() {
    afterNextRender(() => void this.show());
  }

  private async show(): Promise<void> {
    const feeds = ['/api/news', '/api/blog'].map((url) =>
      paged((page) => this.get(url, page)),
    );
    // The merge runs only as fast as the loop below takes its screenfuls.
    const screenfuls = toAsyncIterable(
      mergeSorted(feeds, (post) => post.date, { descending: true }).pipe(
        batchCount(15),
        takeUntilDestroyed(this.destroyRef),
      ),
    );
    const endInView$ = inView(this.end().nativeElement).pipe(
      takeUntilDestroyed(this.destroyRef),
    );

    for await (const screenful of screenfuls) {
      if (this.destroyRef.destroyed) return;
      this.posts.update((posts) => [...posts, ...screenful]);
      // Drawn first, or the end would still seem to be in view.
      this.view.detectChanges();
      await firstValueFrom(endInView$, { defaultValue: undefined });
    }
    this.hasEnded.set(true);
  }

  /** A page that fails waits for the button, so the merge never sees an error. */
  private get(url: string, page: number): Observable<Post[]> {
    const delay = (error: unknown) => {
      this.problem.set(describe(error));
      return this.tryAgain$;
    };
    return this.http
      .get<Post[]>(url, { params: { page } })
      .pipe(timeout(PATIENCE), retry({ delay }));
  }
}
