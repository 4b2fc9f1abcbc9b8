import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { repeat, retry } from 'rxjs';
import type { Traffic } from '../protocol';

/** Shows what the server has been asked, and lets the visitor make it slow or faulty. */
@Component({
  selector: 'app-request-log',
  template: `
    <h2>Requests</h2>
    <div class="buttons">
      <button [attr.aria-pressed]="traffic()?.isHeld" (click)="order(traffic()?.isHeld ? 'release' : 'hold')">
        Hold responses
      </button>
      <button [attr.aria-pressed]="traffic()?.failsNext" (click)="order('fail')">Fail the next</button>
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
  protected readonly traffic = toSignal(
    this.http.get<Traffic>('/api/traffic').pipe(repeat({ delay: 300 }), retry({ delay: 1000 })),
  );

  protected order(what: 'hold' | 'release' | 'fail'): void {
    this.http.post(`/api/traffic/${what}`, null).subscribe();
  }
}
