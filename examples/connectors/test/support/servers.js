import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, freePort, launch, onPath } from '../../../ingest/demo/launch';
import * as servers from '../../../ingest/demo/servers';

export { startProxy } from '../../../ingest/test/proxy.js';

export const startPostgres = () => servers.startPostgres('');

export async function startNats(folders = [...onPath(), '/usr/sbin']) {
  const program = findProgram('nats-server', folders, 'nats-server');
  const port = await freePort();
  const args = ['--addr', '127.0.0.1', '--port', String(port), '--jetstream', '--store_dir', '.'];
  return { url: `nats://127.0.0.1:${port}`, stop: await launch(program, args, { ready: /Server is ready/ }) };
}

/** Debian's own folder comes first, since its wrapper on `PATH` would use the system's user and data. */
export async function startRabbit(folders = ['/usr/lib/rabbitmq/bin', ...onPath()]) {
  const [program, epmd] = ['rabbitmq-server', 'epmd'].map((name) =>
    findProgram(name, folders, 'rabbitmq-server'),
  );
  const [port, nodePort, epmdPort] = [await freePort(), await freePort(), await freePort()];
  // Erlang's name server. Left to RabbitMQ, it would be started as a daemon, and stay.
  const stopEpmd = await launch(epmd, ['-d', '-address', '127.0.0.1', '-port', String(epmdPort)], {
    ready: /running/,
  });
  const stopRabbit = await launch(program, [], {
    ready: /Server startup complete/,
    prepare(folder) {
      writeFileSync(join(folder, 'plugins'), '[].');
      writeFileSync(join(folder, 'rabbitmq.conf'), `listeners.tcp.1 = 127.0.0.1:${port}\n`);
    },
    envFor: (folder) => ({
      HOME: folder,
      ERL_EPMD_ADDRESS: '127.0.0.1',
      ERL_EPMD_PORT: String(epmdPort),
      RABBITMQ_NODENAME: 'test@localhost',
      RABBITMQ_DIST_PORT: String(nodePort),
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: '-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}',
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
  return { url: `amqp://127.0.0.1:${port}`, stop: () => stopRabbit().then(stopEpmd) };
}
