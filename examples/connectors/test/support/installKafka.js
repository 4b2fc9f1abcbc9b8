// Gives the Kafka client its binary, after `npm ci --ignore-scripts`. If the client's own cannot be downloaded, it is
// built on conda-forge's librdkafka, which needs micromamba, make and g++.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLIENT = '@confluentinc/kafka-javascript';
const require = createRequire(import.meta.url);
const folder = dirname(require.resolve(`${CLIENT}/package.json`));
const preGyp = require.resolve('@mapbox/node-pre-gyp/bin/node-pre-gyp', { paths: [folder] });

function runs(...args) {
  try {
    return !!execFileSync(process.execPath, args, { cwd: folder, stdio: 'pipe', timeout: 60_000 });
  } catch {
    return false;
  }
}

function build() {
  console.log(`The binary of ${CLIENT} could not be downloaded, so it is built on conda-forge's librdkafka`);
  const prefix = fileURLToPath(new URL('../../.cache/librdkafka', import.meta.url));
  const stdio = ['ignore', 'ignore', 'inherit'];
  const create = ['create', '--yes', '--quiet', '--prefix', prefix, '--channel', 'conda-forge'];
  execFileSync('micromamba', [...create, 'librdkafka=2.14.1'], { stdio });
  const env = {
    ...process.env,
    npm_config_build_from_source: 'true',
    BUILD_LIBRDKAFKA: '0',
    CKJS_LINKING: 'dynamic',
    CPLUS_INCLUDE_PATH: `${prefix}/include:${prefix}/include/librdkafka`,
    LIBRARY_PATH: `${prefix}/lib`,
    LDFLAGS: `-Wl,-rpath,${prefix}/lib`,
    JOBS: 'max',
  };
  execFileSync('npm', ['rebuild', CLIENT], { env, stdio });
}

const loads = () => runs('-e', 'require("./")');
if (!loads() && !(runs(preGyp, 'install') && loads())) build();
