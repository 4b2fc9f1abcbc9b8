import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type { Saved } from './saving';

@Component({
  selector: 'app-saving-pane',
  imports: [DecimalPipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h2>Saving to a slow endpoint <code>batchMap, maxWait 0</code></h2>
    <div class="chart" role="img" [attr.aria-label]="'Events per request: ' + saved().sizes.join(', ')">
      @for (size of saved().sizes; track $index) {
        <i [style.height.%]="(size / peak()) * 100" [title]="size"></i>
      }
    </div>
    <p class="faint">
      <strong class="total">{{ saved().total | number }}</strong> saved ·
      <strong class="last">{{ saved().sizes.at(-1) ?? 0 | number }}</strong> in the last request. Raise the
      rate, and the batches grow.
    </p>
    @if (saved().problem) {
      <p role="alert">{{ saved().problem }} Trying again…</p>
    }
    @if (saved().refused) {
      <p role="alert">
        <strong class="refused">{{ saved().refused | number }}</strong> refused by the server
      </p>
    }
  `,
})
export class SavingPane {
  readonly saved = input.required<Saved>();
  protected readonly peak = computed(() => Math.max(10, ...this.saved().sizes));
}
