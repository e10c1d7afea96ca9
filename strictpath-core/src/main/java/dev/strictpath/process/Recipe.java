package dev.strictpath.process;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * All that a {@link ConfinedCommand} has been told. No collection of it is ever changed.
 *
 * @param program the name or path of what is to run
 * @param arguments the words after it
 * @param requests the root, and then what was added
 * @param variables what is set in the environment
 * @param allowsNetwork whether the program may open Internet sockets
 * @param allowsOutsideLinks whether its mounts keep links as they are
 * @param streams where its streams lead
 */
record Recipe(
    String program,
    List<Argument> arguments,
    List<Grant.Request> requests,
    Map<String, String> variables,
    boolean allowsNetwork,
    boolean allowsOutsideLinks,
    Streams.Plan streams) {

  Recipe and(List<Argument> more) {
    return new Recipe(
        program,
        both(arguments, more),
        requests,
        variables,
        allowsNetwork,
        allowsOutsideLinks,
        streams);
  }

  Recipe and(Grant.Request request) {
    return new Recipe(
        program,
        arguments,
        both(requests, List.of(request)),
        variables,
        allowsNetwork,
        allowsOutsideLinks,
        streams);
  }

  Recipe and(String name, String value) {
    Map<String, String> all = new LinkedHashMap<>(variables);
    all.put(name, value);
    return new Recipe(
        program, arguments, requests, all, allowsNetwork, allowsOutsideLinks, streams);
  }

  Recipe withNetwork() {
    return new Recipe(program, arguments, requests, variables, true, allowsOutsideLinks, streams);
  }

  Recipe withOutsideLinks() {
    return new Recipe(program, arguments, requests, variables, allowsNetwork, true, streams);
  }

  Recipe with(Streams.Plan other) {
    return new Recipe(
        program, arguments, requests, variables, allowsNetwork, allowsOutsideLinks, other);
  }

  private static <T> List<T> both(List<T> first, List<T> second) {
    List<T> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }
}
