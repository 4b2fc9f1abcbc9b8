import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { catchError, EMPTY, repeat, retry } from 'rxjs';
import type { Fault, Traffic } from '../protocol';

/** Shows what the server has been asked, and lets the visitor give it a bad day. */
@Component({
  selector: 'app-request-log',
  template: `
    <h2>Requests</h2>
    <div class="buttons">
      <button [attr.aria-pressed]="traffic()?.isHeld" (click)="order(traffic()?.isHeld ? 'release' : 'hold')">
        Hold responses
      </button>
      <button (click)="order('cut')">Cut live streams</button>
      <button (click)="order('publish')">Add posts</button>
      <button (click)="order('mail')">Send a message</button>
    </div>
    <div class="buttons">
      <span class="faint">The next request:</span>
      @for (kind of kinds; track kind) {
        <button
          [attr.aria-pressed]="traffic()?.faults?.[0]?.kind === kind"
          (click)="order('fault', { kind })"
        >
          {{ kind }}
        </button>
      }
    </div>
    <ol>
      @for (request of traffic()?.requests?.slice(-12); track $index) {
        <li>
          <span class="text">{{ request.line }} {{ request.body }}</span>
          <span class="faint">{{ request.state }}</span>
        </li>
      }
    </ol>
  `,
})
export class RequestLog {
  private readonly http = inject(HttpClient);
  protected readonly kinds: Fault['kind'][] = [500, 503, 422, 429, 'slow', 'drop'];
  protected readonly traffic = toSignal(
    this.http.get<Traffic>('/api/traffic').pipe(repeat({ delay: 300 }), retry({ delay: 1000 })),
  );

  /** An order that fails shows as a button that is not pressed. */
  protected order(what: string, details = {}): void {
    this.http
      .post(`/api/traffic/${what}`, details)
      .pipe(catchError(() => EMPTY))
      .subscribe();
  }
}
