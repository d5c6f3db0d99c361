/** A complex number, vector or tensor: its real and imaginary parts, kept apart. */
export interface Complex<Part = number> {
  readonly re: Part;
  readonly im: Part;
}

export type Scalar = number | Complex;
export type ComplexVector = Complex<Float64Array>;
export type Vector = Float64Array | ComplexVector;

export function isComplex<Part>(value: Part | Complex<Part>): value is Complex<Part> {
  return typeof value === "object" && value !== null && "im" in value;
}

export function realPart<Part>(value: Part | Complex<Part>): Part {
  return isComplex(value) ? value.re : value;
}

export function imaginaryPart(value: Scalar): number {
  return typeof value === "number" ? 0 : value.im;
}
