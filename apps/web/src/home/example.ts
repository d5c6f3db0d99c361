import type { Structure } from "@manybody/jobs";

export interface Example {
  readonly name: string;
  readonly topic: string;
  readonly title: string;
  readonly summary: string;
  readonly text: string;
  readonly structure: Structure;
}
