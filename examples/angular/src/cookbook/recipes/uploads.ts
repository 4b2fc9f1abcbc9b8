import { KeyValuePipe } from '@angular/common';
import { HttpClient, HttpEventType } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { concurrentMap } from 'more-rxjs';
import { catchError, concatAll, filter, map, of, scan, Subject } from 'rxjs';

@Component({
  selector: 'app-uploads',
  imports: [KeyValuePipe],
  template: `
    <input #picker type="file" multiple (change)="picked$.next(picker.files ?? [])" />
    @for (file of progress() | keyvalue; track file.key) {
      <p>
        <progress [value]="file.value"></progress> {{ file.key }}
        {{ file.value < 0 ? 'failed' : '' }}
      </p>
    }
  `,
})
export class Uploads {
  private readonly http = inject(HttpClient);
  protected readonly picked$ = new Subject<ArrayLike<File>>();
  protected readonly progress = toSignal(
    this.picked$.pipe(
      concatAll(),
      concurrentMap((file) => this.upload(file), { concurrency: 3, key: (f) => f.name }),
      scan((all, one) => ({ ...all, ...one })),
    ),
  );

  private upload(file: File) {
    const url = `/api/files/${encodeURIComponent(file.name)}`;
    return this.http.put(url, file, { observe: 'events', reportProgress: true }).pipe(
      filter((event) => event.type === HttpEventType.UploadProgress),
      map(({ loaded }) => ({ [file.name]: loaded / (file.size || 1) })),
      catchError(() => of({ [file.name]: -1 })),
    );
  }
}
