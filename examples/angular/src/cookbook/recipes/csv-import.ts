import { DecimalPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, DestroyRef, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchMap, createValve, pull } from 'more-rxjs';
import {
  map,
  retry,
  skip,
  Subject,
  takeUntil,
  tap,
  throwError,
  timeout,
  timer,
} from 'rxjs';
import { type Row, rowsOf } from './csv-rows';
import { describe, isTransient, PATIENCE, waitAfter } from './failures';

@Component({
  selector: 'app-csv-import',
  imports: [DecimalPipe],
  template: `
    <input
      #picker
      type="file"
      aria-label="CSV file"
      [disabled]="state() === 'Importing…'"
      (change)="pick(picker)"
    />
    <select #choice aria-label="Encoding" (change)="encoding = choice.value">
      <option value="utf-8">UTF-8</option>
      <option value="windows-1252">Western (Windows)</option>
    </select>
    @if (state()) {
      <p role="status">
        <progress [value]="progress()"></progress>
        {{ state() }} {{ stored() | number }} rows stored
      </p>
    }
    @if (problem()) {
      <p role="alert">{{ problem() }}</p>
    }
    @if (state() === 'Importing…') {
      <button (click)="state.set('Cancelled.'); cancel$.next()">Cancel</button>
    } @else if (state() === 'Failed.' || state() === 'Cancelled.') {
      <button (click)="run()">Continue</button>
    }
  `,
})
export class CsvImport {
  private readonly http = inject(HttpClient);
  private readonly destroyRef = inject(DestroyRef);
  private job!: { id: string; file: File };
  protected encoding = 'utf-8';
  protected readonly cancel$ = new Subject<void>();
  protected readonly state = signal<
    '' | 'Importing…' | 'Done.' | 'Cancelled.' | 'Failed.'
  >('');
  protected readonly stored = signal(0);
  protected readonly progress = signal(0);
  protected readonly problem = signal('');

  protected pick(picker: HTMLInputElement): void {
    const file = picker.files?.[0];
    picker.value = '';
    if (!file) return;
    this.job = { id: crypto.randomUUID(), file };
    this.stored.set(0);
    this.progress.set(0);
    this.run();
  }

  protected run(): void {
    this.state.set('Importing…');
    this.problem.set('');
    // The file is read only as fast as the server takes its rows.
    const valve = createValve();
    pull(rowsOf(this.job.file, this.encoding), { valve })
      .pipe(
        skip(this.stored()),
        batchMap(5000, (rows) => this.send(rows), {
          maxWeight: 500_000,
          weight: (row) => row.length,
          valve,
        }),
        tap({
          next: (rows) => {
            this.stored.update((stored) => stored + rows.length);
            this.progress.set(rows.at(-1)!.progress);
          },
          complete: () => this.state.set('Done.'),
        }),
        // Last. Before batchMap, it would let the waiting rows be sent, and end in "Done".
        takeUntil(this.cancel$),
        takeUntilDestroyed(this.destroyRef),
      )
      .subscribe({
        error: (error) => {
          this.state.set('Failed.');
          this.problem.set(describe(error));
        },
      });
  }

  /** The address names the first row, so a batch that is sent twice is stored once. */
  private send(rows: Row[]) {
    const url = `/api/imports/${this.job.id}?from=${this.stored()}`;
    const delay = (error: unknown, attempt: number) =>
      isTransient(error) ? timer(waitAfter(error, attempt)) : throwError(() => error);
    return this.http
      .put(
        url,
        rows.map((row) => row.cells),
      )
      .pipe(
        timeout(PATIENCE),
        retry({ count: 3, delay }),
        map(() => rows),
      );
  }
}
