// Vitest's global setup: one cluster for all test files, started when the first of them asks for its address.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { preparePython } from '../../scripts/python-environment.ts';
import { DaskCluster } from './dask-cluster.ts';

export default async function setup(project) {
  let cluster: DaskCluster | undefined;
  let shared: Promise<string> | undefined;
  const start = async () => {
    cluster = new DaskCluster();
    await cluster.start();
    await cluster.addWorkers(2, { env: project.config.env });
    return cluster.address;
  };
  const server = createServer(async (request, response) => {
    try {
      preparePython();
      if (request.url === '/cluster') shared ??= start();
      response.end(request.url === '/cluster' ? await shared : '');
    } catch (error) {
      response.writeHead(500).end(String(error));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  project.provide('daskSetup', `http://127.0.0.1:${server.address().port}`);
  return async () => {
    server.close();
    await cluster?.stop();
  };
}
