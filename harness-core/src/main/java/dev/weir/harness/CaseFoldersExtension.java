package dev.weir.harness;

import dev.weir.harness.internal.fixture.CaseFiles;
import dev.weir.harness.internal.fixture.FixtureLocator;
import dev.weir.harness.internal.scope.TestScope;
import dev.weir.harness.internal.scope.WeirExtension;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;

/** Makes a test of each folder that {@link CaseFolders} names. */
final class CaseFoldersExtension implements TestTemplateInvocationContextProvider {
  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return AnnotationSupport.isAnnotated(context.getTestMethod(), CaseFolders.class);
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    String name =
        AnnotationSupport.findAnnotation(context.getTestMethod(), CaseFolders.class)
            .orElseThrow()
            .value();
    Path folder = new FixtureLocator(WeirExtension.settingsOf(context)).resolve(name);
    return CaseFiles.casesIn(folder).stream().map(Invocation::new);
  }

  private record Invocation(Path folder)
      implements TestTemplateInvocationContext, ParameterResolver, BeforeTestExecutionCallback {
    @Override
    public String getDisplayName(int index) {
      return folder.getFileName().toString();
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      return List.of(this);
    }

    /** So that a method that never asks for its case cannot pass. */
    @Override
    public void beforeTestExecution(ExtensionContext context) {
      caseOf(context);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == CaseFolder.class
          && context.getTestMethod().isPresent();
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return caseOf(context);
    }

    private CaseFolder caseOf(ExtensionContext context) {
      TestScope scope = WeirExtension.scopeOf(context);
      return scope.shared(CaseFolder.class, () -> new CaseFolder(folder, scope));
    }
  }
}
