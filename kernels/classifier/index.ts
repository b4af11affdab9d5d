export { createClassifierReader, listClassifierFeatures } from './reader';
export { createClassifierWeights, sumClassifierWeights } from './weights';
