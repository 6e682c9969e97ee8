// Fit a curve to invented data, then read an error. Usage: node build/fit.js [URL] [API_KEY]
import createClient from "openapi-fetch";
import type { paths } from "./fishstock.js";

const [baseUrl = "http://127.0.0.1:8000", key] = process.argv.slice(2);
const client = createClient<paths>({ baseUrl, headers: { "X-API-Key": key } });

const series = {
  spawners: [12, 18, 25, 33, 41, 52, 60, 74, 85, 97],
  recruits: [21, 33, 35, 48, 44, 55, 47, 52, 41, 43],
};
const fit = await client.POST("/v1/recruitment/fit", { body: { series, model: "ricker" } });
if (fit.error) throw new Error(fit.error.detail);
console.log(`alpha = ${fit.data.curve.alpha.toPrecision(6)}`);

const refused = await client.POST("/v1/recruitment/fit", {
  body: { series: { ...series, recruits: [21] }, model: "ricker" },
});
console.log(`${refused.error?.code}: ${refused.error?.detail}`);
