import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { Row } from './ordering';

@Component({
  selector: 'app-event-list',
  imports: [DatePipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ol>
      @for (row of rows(); track row.time) {
        <li [class]="[row.service, row.level]" [attr.data-seq]="row.seq" [attr.data-time]="row.time">
          <time class="faint">{{ row.time | date: 'HH:mm:ss.SSS' }}</time>
          <b>{{ row.service }}</b>
          <span class="text" [title]="row.text">{{ row.text }}</span>
          @if (row.late) {
            <mark>late</mark>
          }
        </li>
      } @empty {
        <li class="faint">None yet</li>
      }
    </ol>
  `,
})
export class EventList {
  readonly rows = input.required<Row[]>();
}
