import { AsyncPipe } from '@angular/common';
import { Component, inject, signal } from '@angular/core';
import { Store } from '@ngrx/store';
import { partitionOnce } from 'more-rxjs';
import { selectTemperature } from '../state';

@Component({
  selector: 'app-store-tabs',
  imports: [AsyncPipe],
  template: `
    <button (click)="tab.set('normal')">Normal</button>
    <button (click)="tab.set('alarm')">Alarm ({{ (alarm$ | async) ?? 'none' }})</button>
    @let reading = (tab() === 'normal' ? normal$ : alarm$) | async;
    @if (reading === null) {
      <p role="status">No such reading yet</p>
    } @else {
      <p>Last {{ tab() }} reading: {{ reading }} °C</p>
    }
  `,
})
export class StoreTabs {
  private readonly readings$ = inject(Store).select(selectTemperature);
  private readonly outputs = partitionOnce(this.readings$, (t) => t > 30, { replay: 1 });
  protected readonly alarm$ = this.outputs[0];
  protected readonly normal$ = this.outputs[1];
  protected readonly tab = signal('normal');
}
