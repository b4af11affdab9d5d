// The entry point of a pool's thread. It is built as CommonJS, which spares the thread Node's loader of modules.
import { loadCompiled } from '../../../common/compiled.ts';

loadCompiled<typeof import('./serve.ts')>('worker').serve();
