import * as z from 'zod';

export const packagesView = z.object({
  next: z.string().describe('When the next packages go out.'),
  period: z.string().describe('What they will cover.'),
  packages: z.array(
    z.object({
      code: z.string(),
      name: z.string(),
      subscribed: z.boolean().describe('Change it with PATCH /__mock/market.'),
      series: z.int().describe('How many series the next one will hold. With none, it is not sent.'),
    }),
  ),
});

export type PackagesView = z.infer<typeof packagesView>;
