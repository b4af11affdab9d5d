import { type Dictionary, kernelExtractor, type SyncExtractor } from './tokens.ts';

export function hashtagExtractor({ kernel, pointer }: Dictionary): SyncExtractor {
  return kernelExtractor((texts, posts, ends) => kernel.exports.extractHashtags(pointer, texts, posts, ends));
}

export function mentionExtractor({ kernel, pointer }: Dictionary): SyncExtractor {
  return kernelExtractor((texts, posts, ends, { source }) =>
    kernel.exports.extractMentions(pointer, texts, posts, ends, source.wholeHandles),
  );
}
