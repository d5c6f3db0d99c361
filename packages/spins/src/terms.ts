import { spinTerms } from "@manybody/operators";

export const {
  spinX,
  spinY,
  spinZ,
  raising,
  lowering,
  magneticField,
  exchange,
  exchangeZ,
  exchangeXY,
  exchangeCross,
} = spinTerms("spin");
