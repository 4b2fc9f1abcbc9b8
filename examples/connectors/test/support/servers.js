import { execFile, execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { findProgram, freePort, launch, onPath } from '../../../ingest/demo/launch';
import * as servers from '../../../ingest/demo/servers';

export { startProxy } from '../../../ingest/test/proxy.js';

export const startPostgres = () => servers.startPostgres('');

export async function startNats({ folders = [...onPath(), '/usr/sbin'], options = [], store = '.' } = {}) {
  const program = findProgram('nats-server', folders, 'nats-server');
  const port = await freePort();
  const args = [
    '--addr',
    '127.0.0.1',
    '--port',
    String(port),
    '--jetstream',
    '--store_dir',
    store,
    ...options,
  ];
  return { url: `nats://127.0.0.1:${port}`, stop: await launch(program, args, { ready: /Server is ready/ }) };
}

/** The folders with RabbitMQ 4 from conda-forge, which is installed on first use. Without micromamba there are none. */
export function rabbit4() {
  const prefix = fileURLToPath(new URL('../../.cache/rabbitmq', import.meta.url));
  const folders = [join(prefix, 'lib/rabbitmq/sbin'), join(prefix, 'bin')];
  if (existsSync(folders[0])) return folders;
  if (!onPath().some((folder) => existsSync(join(folder, 'micromamba')))) return undefined;
  const args = [
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    prefix,
    '--channel',
    'conda-forge',
    'rabbitmq-server=4.2',
  ];
  execFileSync('micromamba', args, { stdio: ['ignore', 'ignore', 'inherit'] });
  return folders;
}

/** Debian's RabbitMQ 3. Its own folder comes first, since its wrapper on `PATH` would use the system's user and data. */
export const rabbit3 = () => ['/usr/lib/rabbitmq/bin', ...onPath()];

export async function startRabbit(folders) {
  const [program, epmd] = ['rabbitmq-server', 'epmd'].map((name) =>
    findProgram(name, folders, 'rabbitmq-server'),
  );
  const [port, nodePort, epmdPort] = [await freePort(), await freePort(), await freePort()];
  // Erlang's name server. Left to RabbitMQ, it would be started as a daemon, and stay.
  const stopEpmd = await launch(epmd, ['-d', '-address', '127.0.0.1', '-port', String(epmdPort)], {
    ready: /running/,
  });
  const loopback = '-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}';
  let env;
  const stopRabbit = await launch(program, [], {
    ready: /Server startup complete/,
    prepare(folder) {
      writeFileSync(join(folder, 'plugins'), '[].');
      writeFileSync(join(folder, 'rabbitmq.conf'), `listeners.tcp.1 = 127.0.0.1:${port}\n`);
    },
    envFor: (folder) =>
      (env = {
        PATH: [dirname(epmd), ...onPath()].join(':'),
        HOME: folder,
        ERL_EPMD_ADDRESS: '127.0.0.1',
        ERL_EPMD_PORT: String(epmdPort),
        RABBITMQ_NODENAME: 'test@localhost',
        RABBITMQ_DIST_PORT: String(nodePort),
        // The tick is how often it looks for a consumer's timeout.
        RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: `${loopback} -rabbit channel_tick_interval 500`,
        RABBITMQ_CTL_ERL_ARGS: loopback,
        RABBITMQ_CONF_ENV_FILE: join(folder, 'none'),
        RABBITMQ_CONFIG_FILE: join(folder, 'rabbitmq.conf'),
        RABBITMQ_ENABLED_PLUGINS_FILE: join(folder, 'plugins'),
        RABBITMQ_MNESIA_BASE: join(folder, 'data'),
        RABBITMQ_LOG_BASE: join(folder, 'log'),
        RABBITMQ_LOGS: '-',
      }),
  }).catch(async (error) => {
    await stopEpmd();
    throw error;
  });
  return {
    url: `amqp://127.0.0.1:${port}`,
    control: (...args) => promisify(execFile)(join(dirname(program), 'rabbitmqctl'), args, { env }),
    stop: () => stopRabbit().then(stopEpmd),
  };
}
