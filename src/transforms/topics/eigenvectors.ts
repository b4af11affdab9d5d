// The top eigenvectors of a large symmetric matrix, by the Lanczos method with full reorthogonalisation.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Learning } from './learning.ts';
import { addScaled, dot, normalise } from './vectors.ts';

export interface SymmetricMatrix {
  readonly size: number;
  times(vector: Float32Array): Float32Array;
}

export interface Eigenpair {
  readonly value: number;
  /** Works out the unit vector, so that only one need be held at a time. */
  vector(): Float32Array;
}

/** The method takes this many steps for each eigenvector that is wanted, and the spare ones. The last are approximate. */
const STEPS_PER_VECTOR = 2;
const SPARE_STEPS = 30;
/** A vector that shrinks to this part of its length holds nothing but rounding errors. */
const NEGLIGIBLE = 1e-4;

/** Removes the parts of a vector that lie along the basis, and returns the length of the rest, which it makes unit. */
function orthonormalise(vector: Float32Array, basis: readonly Float32Array[]): number {
  const before = Math.sqrt(dot(vector, 0, vector, 0, vector.length));
  // The last two hold nearly all that there is to remove. Taking them first keeps the other products accurate.
  for (const unit of [...basis.slice(-2), ...basis]) addScaled(vector, -dot(vector, 0, unit, 0, vector.length), unit);
  const length = normalise(vector);
  return length > before * NEGLIGIBLE ? length : 0;
}

/** Gives up to `count` pairs, with the highest value first. */
export async function topEigenpairs(matrix: SymmetricMatrix, count: number, learning: Learning): Promise<Eigenpair[]> {
  const steps = Math.min(matrix.size, count * STEPS_PER_VECTOR + SPARE_STEPS);
  const basis: Float32Array[] = [];
  const tridiagonal = Matrix.zeros(steps, steps);
  let next: Float32Array = new Float32Array(matrix.size);
  for (let step = 0; step < steps; step++) {
    const length = orthonormalise(next, basis);
    if (length > 0) tridiagonal.set(step, step - 1, length).set(step - 1, step, length);
    // A random vector starts the method, and starts it again whenever the matrix leads nowhere new.
    for (let rest = length; rest === 0; rest = orthonormalise(next, basis)) {
      next = next.map(() => learning.random.next() - 0.5);
    }
    basis.push(next);
    next = matrix.times(next);
    tridiagonal.set(step, step, dot(next, 0, basis[step]!, 0, matrix.size));
    await learning.checkpoint();
  }

  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(tridiagonal, { assumeSymmetric: true });
  const pairs = realEigenvalues.map((value, column) => ({
    value,
    vector() {
      const vector = new Float32Array(matrix.size);
      for (const [step, unit] of basis.entries()) addScaled(vector, eigenvectorMatrix.get(step, column), unit);
      return vector;
    },
  }));
  return pairs.sort((left, right) => right.value - left.value).slice(0, count);
}
