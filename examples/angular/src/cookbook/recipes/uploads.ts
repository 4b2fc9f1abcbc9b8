import { HttpClient, HttpEventType } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { concurrentMap } from 'more-rxjs';
import { catchError, EMPTY, Subject, tap, timeout } from 'rxjs';
import { describe, PATIENCE } from './failures';

class Upload {
  readonly state = signal<'waiting' | 'sending' | 'done' | 'failed'>('waiting');
  readonly progress = signal(0);
  readonly problem = signal('');

  constructor(readonly file: File) {}
}

@Component({
  selector: 'app-uploads',
  template: `
    <input #picker type="file" multiple aria-label="Files" (change)="pick(picker)" />
    @for (upload of uploads(); track upload) {
      <p>
        <progress [value]="upload.progress()"></progress>
        {{ upload.file.name }}: {{ upload.state() }}
        @if (upload.state() === 'failed') {
          <span role="alert">{{ upload.problem() }}</span>
          @if (isNewest(upload)) {
            <button (click)="enqueue(upload)">Try again</button>
          }
        }
      </p>
    }
  `,
})
export class Uploads {
  private readonly http = inject(HttpClient);
  private readonly queue$ = new Subject<Upload>();
  protected readonly uploads = signal<Upload[]>([]);

  constructor() {
    const key = (upload: Upload) => upload.file.name;
    this.queue$
      .pipe(
        concurrentMap((upload) => this.send(upload), { concurrency: 3, key }),
        takeUntilDestroyed(),
      )
      .subscribe();
  }

  protected pick(picker: HTMLInputElement): void {
    const picked = Array.from(picker.files ?? [], (file) => new Upload(file));
    // Or picking the same file again would not be a change.
    picker.value = '';
    this.uploads.update((uploads) => [...uploads, ...picked]);
    for (const upload of picked) this.enqueue(upload);
  }

  protected enqueue(upload: Upload): void {
    upload.state.set('waiting');
    upload.progress.set(0);
    this.queue$.next(upload);
  }

  /** Sending an older pick again would overwrite a newer one of the same name. */
  protected isNewest(upload: Upload): boolean {
    return (
      this.uploads()
        .filter(({ file }) => file.name === upload.file.name)
        .at(-1) === upload
    );
  }

  private send({ file, state, progress, problem }: Upload) {
    const url = `/api/files/${encodeURIComponent(file.name)}`;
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
      catchError((error) => {
        state.set('failed');
        progress.set(0);
        problem.set(describe(error));
        return EMPTY;
      }),
    );
  }
}
