import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { concurrentMap, latestMap } from 'more-rxjs';
import { from, interval, mergeMap, take } from 'rxjs';
import { awaited, upTo } from '../support/streams';

/** Serves on loopback while `use` runs. `answer` gives each request's status. */
async function serving(answer, use) {
  const server = createServer(async (request, response) =>
    response.writeHead(await answer(request.url.slice(1))).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await use(async (path) => (await fetch(`http://127.0.0.1:${server.address().port}/${path}`)).status);
  } finally {
    server.closeAllConnections();
    await once(server.close(), 'close');
  }
}

test('rate stays under the limit of a server that answers 429, and drops nothing', () => {
  let times = [];
  const limited = () => {
    times = [...times.filter((time) => time > performance.now() - 250), performance.now()];
    return times.length > 5 ? 429 : 200;
  };
  return serving(limited, async (call) => {
    expect((await awaited(from(upTo(12)).pipe(mergeMap(call)))).values).toContain(429);
    times = [];
    // The server counts arrivals, and the way there takes a varying time, so the window has room to spare.
    const paced = from(upTo(12)).pipe(concurrentMap(call, { rate: { count: 5, per: 700 } }));
    expect((await awaited(paced)).values).toEqual(Array(12).fill(200));
  });
});

test('latestMap never overlaps two saves, and saves the last edit', () => {
  let [isSaving, saved] = [false, undefined];
  const exclusive = async (draft) => {
    if (isSaving) return 409;
    isSaving = true;
    await sleep(60);
    [isSaving, saved] = [false, draft];
    return 200;
  };
  return serving(exclusive, async (save) => {
    const edits = interval(5).pipe(take(30));
    expect((await awaited(edits.pipe(mergeMap(save)))).values).toContain(409);
    const { values } = await awaited(edits.pipe(latestMap(save)));
    expect([new Set(values), saved]).toEqual([new Set([200]), '29']);
  });
});
