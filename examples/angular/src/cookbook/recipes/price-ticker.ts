import { DecimalPipe, KeyValuePipe } from '@angular/common';
import { Component, DOCUMENT, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import {
  animationFrames,
  audit,
  defer,
  map,
  repeat,
  retry,
  scan,
  tap,
  timeout,
  timer,
} from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import { PATIENCE, waitAfter } from './failures';

interface Quote {
  symbol: string;
  price: number;
}

@Component({
  selector: 'app-price-ticker',
  imports: [DecimalPipe, KeyValuePipe],
  template: `
    @for (quote of prices() | keyvalue; track quote.key) {
      <p>{{ quote.key }} {{ quote.value | number: '1.2-2' }}</p>
    }
    @if (state() === 'lost') {
      <p role="alert">Not live. Reconnecting…</p>
    } @else {
      <p role="status">{{ state() === 'live' ? 'Live' : 'Connecting…' }}</p>
    }
  `,
})
export class PriceTicker {
  private readonly url = new URL('/api/prices', inject(DOCUMENT).baseURI).href.replace(
    /^http/,
    'ws',
  );
  protected readonly state = signal<'connecting' | 'live' | 'lost'>('connecting');

  protected readonly prices = toSignal(
    defer(() => webSocket<Quote>(this.url)).pipe(
      timeout({ each: PATIENCE }),
      tap({
        next: () => this.state.set('live'),
        error: () => this.state.set('lost'),
        complete: () => this.state.set('lost'),
      }),
      // A broken connection is an error, and one that the server closes is a completion.
      retry({
        delay: (error, attempt) => timer(waitAfter(error, attempt)),
        resetOnSuccess: true,
      }),
      repeat({ delay: 1000 }),
      // Only the newest price of each symbol is kept, so a hidden tab, with no frames, collects nothing.
      scan(
        (prices, { symbol, price }) => prices.set(symbol, price),
        new Map<string, number>(),
      ),
      audit(() => animationFrames()),
      map((prices) => new Map(prices)),
    ),
  );
}
