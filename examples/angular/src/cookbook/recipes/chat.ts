import { Component, computed, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { defer, Observable, retry, tap, timer } from 'rxjs';
import { waitAfter } from './failures';

interface Message {
  /** Counts up. */
  id: number;
  sender: string;
  text: string;
}

@Component({
  selector: 'app-chat',
  template: `
    @for (group of groups(); track group[0].id) {
      <h3>{{ group[0].sender }}</h3>
      @for (message of group; track message.id) {
        <p>{{ message.text }}</p>
      }
    }
    @if (state() === 'lost') {
      <p role="alert">Offline. Reconnecting…</p>
    } @else if (state() === 'connecting') {
      <p role="status">Connecting…</p>
    } @else if (groups().length === 0) {
      <p role="status">No messages yet</p>
    }
  `,
})
export class Chat {
  private readonly messages = signal<Message[]>([]);
  protected readonly state = signal<'connecting' | 'live' | 'lost'>('connecting');

  /** Worked out from all the messages, so the group that is still open shows too. */
  protected readonly groups = computed(() => {
    const groups: Message[][] = [];
    for (const message of this.messages()) {
      const last = groups.at(-1);
      if (last?.[0].sender === message.sender) last.push(message);
      else groups.push([message]);
    }
    return groups;
  });

  constructor() {
    defer(() => this.messagesAfter(this.messages().at(-1)?.id ?? 0))
      .pipe(
        tap({ error: () => this.state.set('lost') }),
        // EventSource reconnects by itself after a drop, but gives up at a 500 or a 503.
        retry({
          delay: (error, attempt) => timer(waitAfter(error, attempt)),
          resetOnSuccess: true,
        }),
        takeUntilDestroyed(),
      )
      .subscribe((message) => this.messages.update((messages) => [...messages, message]));
  }

  private messagesAfter(id: number): Observable<Message> {
    return new Observable((subscriber) => {
      const source = new EventSource(`/api/chat?after=${id}`);
      source.onopen = () => this.state.set('live');
      source.onmessage = ({ data }) => subscriber.next(JSON.parse(data));
      source.onerror = () => subscriber.error(new Error('The connection was lost'));
      return () => source.close();
    });
  }
}
