import { acceptReports } from "#app/features/decisions/shadow/accept.server.ts";
import { demoSamples } from "#app/pages/home/demo-samples.server.ts";
import { stageRecentHistory } from "./recent-history.ts";
import { stageOverrides } from "./sample-overrides.ts";
import { type Scene, settle } from "./scene.ts";
import { stageWebhookFailures } from "./webhook-failures.ts";

/** Brings the sample accounts in as real ones come: by webhook, import and scan. */
export async function stageDemo(scene: Scene): Promise<void> {
  const { inspector, samples, onProgress } = scene;

  onProgress("Delivering two weeks of webhooks");
  await stageRecentHistory(scene);

  await stageOverrides(scene);

  onProgress(`Importing and scanning ${samples.length} sample accounts`);
  for (const module of inspector.modules) await module.onWorkerStart?.(inspector);
  await settle(scene);

  await acceptReports(
    inspector,
    samples.flatMap(({ id, gateReport }) => (gateReport ? [{ account: id, ...gateReport }] : [])),
  );
  await settle(scene);
  await stageWebhookFailures(scene);

  await demoSamples.write(
    inspector,
    samples.flatMap(({ id, scenario, productRow }) =>
      scenario && productRow ? [{ accountId: id, title: scenario.title }] : [],
    ),
  );
}
