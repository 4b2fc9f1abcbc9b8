import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { EventConsole } from './event-console';

@Component({
  selector: 'app-root',
  imports: [EventConsole],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <header>
      <div>
        <h1>Event console</h1>
        <p>Three live feeds, put in order with more-rxjs</p>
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
export class App {
  protected readonly open = signal(true);
}
