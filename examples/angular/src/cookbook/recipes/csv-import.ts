import { HttpClient } from '@angular/common/http';
import { Component, inject, Injectable, resource, signal } from '@angular/core';
import { batchMap } from 'more-rxjs/batchMap';
import { pull } from 'more-rxjs/pull';
import {
  concatMap,
  finalize,
  firstValueFrom,
  last,
  map,
  retry,
  Subject,
  take,
  takeUntil,
  timeout,
  toArray,
} from 'rxjs';
import { type Csv, guess, type Row, rowsOf, SEPARATORS } from './csv-rows';
import { describe, PATIENCE, waitIfTransient, warnBeforeLeaving } from './failures';

@Injectable({ providedIn: 'root' })
export class Importer {
  private readonly http = inject(HttpClient);
  readonly cancel$ = new Subject<void>();
  readonly isBusy = signal(false);
  readonly status = signal('');
  readonly problem = signal('');

  constructor() {
    warnBeforeLeaving(this.isBusy);
  }

  run(csv: Csv): void {
    this.isBusy.set(true);
    this.show('Importing…');
    let outcome = 'Stopped. Nothing was imported or replaced.';
    this.ask('POST', '', { name: csv.file.name })
      .pipe(
        concatMap(({ id }) => this.send(csv, id)),
        takeUntil(this.cancel$),
        concatMap((id) => {
          outcome = 'The server has not said whether it finished.';
          return this.ask('PATCH', id);
        }),
        finalize(() => this.isBusy.set(false)),
      )
      .subscribe({
        next: ({ count }) => (outcome = `Done. Rows stored: ${count}`),
        complete: () => this.show(outcome),
        error: (error) => this.show(outcome, describe(error)),
      });
  }

  show(status: string, problem = ''): void {
    this.status.set(status);
    this.problem.set(problem);
  }

  /** Emits `id` when the server has every row. */
  private send(csv: Csv, id: string) {
    let sent = 0;
    const weight = (row: Row) => Object.values(row).join().length;
    const put = (rows: Row[]) => this.ask('PUT', `${id}?from=${sent}`, rows);
    return pull(rowsOf(csv)).pipe(
      batchMap(5000, put, { maxWeight: 500_000, weight }),
      map(({ count }) => {
        this.show(`Importing… Rows received: ${(sent = count)}`);
        return id;
      }),
      last(),
    );
  }

  private ask(method: string, path: string, body?: unknown) {
    return this.http
      .request<{ id: string; count: number }>(method, `/api/imports/${path}`, { body })
      .pipe(timeout(PATIENCE), retry({ count: 3, delay: waitIfTransient }));
  }
}

@Component({
  selector: 'app-csv-import',
  styles: 'p { overflow-wrap: anywhere } div { overflow: auto }',
  template: `
    @if (importer.isBusy()) {
      <button (click)="importer.cancel$.next()">Cancel</button>
    } @else {
      <input #picker type="file" aria-label="CSV file" (change)="pick(picker)" />
      @if (csv.hasValue()) {
        @let now = csv.value();
        <label
          >Encoding
          <select #encoding (change)="change({ encoding: encoding.value })">
            @for (one of encodings; track one) {
              <option [selected]="one === now.encoding">{{ one }}</option>
            }
          </select>
        </label>
        <label
          >Separator
          <select #separator (change)="change({ separator: separator.value })">
            @for (one of separators; track one) {
              <option [value]="one[1]" [selected]="one[1] === now.separator">
                {{ one[0] }}
              </option>
            }
          </select>
        </label>
        <label
          >Names in row
          <input
            #names
            type="number"
            min="1"
            [value]="now.namesRow"
            (input)="change({ namesRow: +names.value })"
          />
        </label>
        @if (preview.hasValue()) {
          <div>
            <table>
              @for (row of preview.value(); track row) {
                <tr>
                  @for (cell of row; track $index) {
                    <td>{{ cell }}</td>
                  }
                </tr>
              }
            </table>
          </div>
          <p>It replaces any earlier {{ now.file.name }}.</p>
          <button (click)="importer.run(now)">Import</button>
        }
      }
      @if (csv.error() ?? preview.error(); as error) {
        <p role="alert">{{ describe(error) }}</p>
      }
    }
    <p role="status">{{ importer.status() }}</p>
    <p role="alert">{{ importer.problem() }}</p>
  `,
})
export class CsvImport {
  protected readonly importer = inject(Importer);
  protected readonly describe = describe;
  protected readonly separators = Object.entries(SEPARATORS);
  protected readonly encodings = [
    'utf-8',
    'utf-16le',
    'utf-16be',
    'windows-1250',
    'windows-1251',
    'windows-1252',
    'macintosh',
    'shift_jis',
  ];
  private readonly file = signal<File | undefined>(undefined);

  protected readonly csv = resource({
    params: this.file,
    loader: ({ params }) => guess(params),
  });
  protected readonly preview = resource({
    params: () => (this.csv.hasValue() ? this.csv.value() : undefined),
    async loader({ params }) {
      const rows = await firstValueFrom(pull(rowsOf(params)).pipe(take(5), toArray()));
      return [Object.keys(rows[0]), ...rows.map(Object.values)];
    },
  });

  protected pick(picker: HTMLInputElement): void {
    this.file.set(picker.files?.[0]);
    picker.value = '';
    this.importer.show('');
  }

  protected change(part: Partial<Csv>): void {
    this.csv.update((csv) => csv && { ...csv, ...part });
    this.importer.show('');
  }
}
