// The entry point of a pool's process, and of its thread where there is no code cache.
import { serve } from './serve.ts';

serve();
