import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { RouterLink } from '@angular/router';
import { EventConsole } from './event-console';

@Component({
  selector: 'app-console-page',
  imports: [EventConsole, RouterLink],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <header>
      <div>
        <h1>Event console</h1>
        <p>
          Three live feeds, put in order with more-rxjs. Smaller jobs are in the
          <a routerLink="/cookbook">cookbook</a>.
        </p>
      </div>
      <button (click)="open.set(!open())">{{ open() ? 'Close' : 'Open' }} console</button>
    </header>
    @if (open()) {
      <app-event-console />
    } @else {
      <p class="card">The console is closed, and so are its connections.</p>
    }
  `,
})
export class ConsolePage {
  protected readonly open = signal(true);
}
