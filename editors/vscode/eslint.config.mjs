import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["build", "*.mjs"] },
  ...typescript.configs.recommendedTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
  },
);
