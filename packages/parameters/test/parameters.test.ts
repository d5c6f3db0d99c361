import { expect, test } from "vitest";
import { elements, findElement, raukBondParameter, raukTypes } from "../src";

test("hydrogen's ionisation energy is the reduced-mass Rydberg", () => {
  expect(findElement("H").ionizationEnergyEv).toBeCloseTo(13.605693 / (1 + 1 / 1836.15), 3);
});

test("rows are in order: the energy drops and the radius jumps after each noble gas", () => {
  for (const [symbol, number] of Object.entries({ He: 2, Ne: 10, Ar: 18, Kr: 36, Xe: 54, Rn: 86 })) {
    const [gas, metal] = [findElement(symbol), findElement(number + 1)];
    expect(gas.atomicNumber).toBe(number);
    expect(gas.ionizationEnergyEv).toBeGreaterThan(2 * metal.ionizationEnergyEv);
    expect(metal.covalentRadiusAngstrom).toBeGreaterThan(1.5 * gas.covalentRadiusAngstrom);
  }
  expect(elements.filter((element) => element.electronAffinityEv >= element.ionizationEnergyEv)).toEqual([]);
});

test("look-ups ignore letter case and return nothing for the unknown", () => {
  expect(findElement("CL").symbol).toBe("Cl");
  expect([
    findElement("constructor"),
    findElement(0),
    raukBondParameter("C", "N"),
    raukBondParameter("X", "Y"),
  ]).toEqual(Array(4).fill(undefined));
});

test("every pair of Rauk's types has one bonding k", () => {
  for (const a of raukTypes) {
    for (const b of raukTypes) {
      expect(raukBondParameter(a.name, b.name)).toBeLessThan(0);
      expect(raukBondParameter(a.name, b.name)).toBe(raukBondParameter(b.name, a.name));
    }
  }
  expect([raukBondParameter("C", "C"), raukBondParameter("O1", "C")]).toEqual([-1, -1.06]);
});
