// The example on the page of startWithHistory, with RxJS's own webSocket over a stand-in for the browser's.
import { delay, of, switchMap, throwError, timer } from 'rxjs';
import { messagesAt } from '../../examples/feeds/messages';
import { boom, watch } from '../support/streams';

/** A server whose sockets open after 200 ms. It reads its history after 10 ms, and the answer takes 300 more. */
function withServer(script) {
  const [stored, sockets] = [[{ id: 1 }], []];
  const { WebSocket } = globalThis;
  globalThis.WebSocket = class {
    readyState = 0;
    constructor() {
      sockets.push(this);
      setTimeout(() => ((this.readyState = 1), this.onopen({})), 200);
    }
    close() {
      this.readyState = 3;
    }
  };
  const open = () => sockets.filter(({ readyState }) => readyState === 1);
  const server = {
    sockets,
    failures: 0,
    send(id) {
      stored.push({ id });
      for (const socket of open()) socket.onmessage({ data: JSON.stringify({ id }) });
    },
    drop(wasClean) {
      for (const socket of open()) {
        socket.close();
        socket.onclose({ wasClean });
      }
    },
    messages$: messagesAt('ws://stand-in', (after) =>
      server.failures-- > 0
        ? throwError(() => boom)
        : timer(10).pipe(switchMap(() => of(stored.filter(({ id }) => id > after)).pipe(delay(300)))),
    ),
    /** Subscribes, and sends one message every 70 ms. `at` is called before each. */
    idsSeen(count, at) {
      const seen = watch(server.messages$);
      for (let id = 2; id <= count; id++) {
        jest.advanceTimersByTime(70);
        at?.(id);
        server.send(id);
      }
      jest.advanceTimersByTime(5000);
      return seen.values.map(({ id }) => id);
    },
  };
  jest.useFakeTimers();
  try {
    script(server);
  } finally {
    jest.useRealTimers();
    globalThis.WebSocket = WebSocket;
  }
}

const all = Array.from({ length: 40 }, (_, i) => i + 1);

test('a socket that opens after the server would have answered', () =>
  withServer((server) => expect(server.idsSeen(40)).toEqual(all)));

test('a socket that is already open', () =>
  withServer((server) => {
    watch(server.messages$);
    jest.advanceTimersByTime(1000);
    expect([server.idsSeen(40), server.sockets.length]).toEqual([all, 1]);
  }));

describe.each([false, true])('a socket that closes (cleanly: %p)', (wasClean) => {
  test.each([4, 6, 12])('while message %p is sent', (lost) =>
    withServer((server) => {
      expect(server.idsSeen(40, (id) => id === lost && server.drop(wasClean))).toEqual(all);
      expect(server.sockets).toHaveLength(2);
    }),
  );
});

test('a history that fails', () =>
  withServer((server) => {
    server.failures = 1;
    expect(server.idsSeen(40)).toEqual(all);
  }));
