import { HttpClient, HttpEventType } from '@angular/common/http';
import { Component, inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { concurrentMap } from 'more-rxjs/concurrentMap';
import { catchError, Subject, tap, timeout } from 'rxjs';
import { describe, PATIENCE, warnBeforeLeaving } from './failures';

class Upload {
  /** Its address on the server. Two files may have one name, and one may be sent twice. */
  readonly id = crypto.randomUUID();
  readonly state = signal<'waiting' | 'sending' | 'done' | 'failed'>('waiting');
  readonly progress = signal(0);
  readonly problem = signal('');

  constructor(readonly file: File) {}
}

@Injectable({ providedIn: 'root' })
export class UploadQueue {
  private readonly http = inject(HttpClient);
  private readonly queue$ = new Subject<Upload>();
  readonly all = signal<Upload[]>([]);

  constructor() {
    const sending = concurrentMap((one: Upload) => this.send(one), { concurrency: 3 });
    this.queue$.pipe(sending, takeUntilDestroyed()).subscribe();
    warnBeforeLeaving(() => this.all().some(({ state }) => state() !== 'done'));
  }

  enqueue(upload: Upload): void {
    this.all.update((all) => (all.includes(upload) ? all : [...all, upload]));
    upload.state.set('waiting');
    this.queue$.next(upload);
  }

  remove(upload: Upload): void {
    this.all.update((all) => all.filter((one) => one !== upload));
  }

  private send({ id, file, state, progress, problem }: Upload) {
    const url = `/api/files/${id}?name=${encodeURIComponent(file.name)}`;
    state.set('sending');
    return this.http.put(url, file, { observe: 'events', reportProgress: true }).pipe(
      // It limits the wait for the next event, so a long upload that moves is safe.
      timeout({ each: PATIENCE }),
      tap((event) => {
        if (event.type === HttpEventType.UploadProgress)
          progress.set(event.loaded / (file.size || 1));
        // All bytes sent is not done: the server may still refuse them.
        if (event.type !== HttpEventType.Response) return;
        progress.set(1);
        state.set('done');
      }),
      catchError(async (error) => {
        // A file that has changed on disk looks like a failed connection, until it is read.
        await file
          .slice(0, 1)
          .text()
          .catch((cause) => (error = cause));
        state.set('failed');
        progress.set(0);
        problem.set(describe(error));
      }),
    );
  }
}

@Component({
  selector: 'app-uploads',
  styles: 'p { overflow-wrap: anywhere }',
  template: `
    <input #picker type="file" multiple aria-label="Files" (change)="pick(picker)" />
    @for (upload of queue.all(); track upload) {
      <p>
        <progress [value]="upload.progress()"></progress>
        {{ upload.file.name }}: {{ upload.state() }}
        @if (upload.state() === 'failed') {
          <span role="alert">{{ upload.problem() }}</span>
          <button (click)="queue.enqueue(upload)">Try again</button>
          <button (click)="queue.remove(upload)">Remove</button>
        }
      </p>
    }
  `,
})
export class Uploads {
  protected readonly queue = inject(UploadQueue);

  protected pick(picker: HTMLInputElement): void {
    for (const file of picker.files ?? []) this.queue.enqueue(new Upload(file));
    // Or picking the same file again would not be a change.
    picker.value = '';
  }
}
