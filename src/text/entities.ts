import { type Dictionary, type Extractor, kernelExtractor } from './tokens.ts';

export function hashtagExtractor({ kernel, pointer }: Dictionary): Extractor {
  return kernelExtractor((texts, posts, ends) => kernel.exports.extractHashtags(pointer, texts, posts, ends));
}

export function mentionExtractor({ kernel, pointer }: Dictionary): Extractor {
  return kernelExtractor((texts, posts, ends, { source }) =>
    kernel.exports.extractMentions(pointer, texts, posts, ends, source.wholeHandles),
  );
}
