import { test } from 'node:test';
import { testRabbit } from './support/rabbitmq.js';
import { rabbit4 } from './support/servers.js';

const folders = rabbit4();
if (folders) await testRabbit(4, folders);
else test.skip('RabbitMQ 4 needs micromamba on PATH, to install it');
