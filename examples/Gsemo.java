// The classic GSEMO over the line protocol. Check it with
//   javac -d classes examples/Gsemo.java
//   gsemo-oracle check --command "java -cp classes Gsemo" --algorithm gsemo
import java.io.*;
import java.util.*;

public class Gsemo {
    record Member(char[] x, long first, long second) {
        boolean covers(Member other) {
            return first >= other.first && second >= other.second;
        }
    }

    static final BufferedReader answers = new BufferedReader(new InputStreamReader(System.in));

    static Member evaluate(char[] x) throws IOException {
        System.out.println(x);
        System.out.flush();
        String answer = answers.readLine();
        if (answer == null) System.exit(0);
        String[] values = answer.split(" ");
        return new Member(x, Long.parseLong(values[0]), Long.parseLong(values[1]));
    }

    public static void main(String[] args) throws IOException {
        int n = Integer.parseInt(args[0]), budget = Integer.parseInt(args[1]);
        SplittableRandom random = new SplittableRandom(Long.parseLong(args[2]));
        List<Member> population = new ArrayList<>();
        char[] x = new char[n];
        for (int i = 0; i < n; i++) x[i] = random.nextBoolean() ? '1' : '0';
        for (int t = 0; t < budget; t++) {
            Member y = evaluate(x);
            if (population.stream().noneMatch(z -> z.covers(y))) {
                population.removeIf(y::covers);
                population.add(y);
            }
            x = population.get(random.nextInt(population.size())).x().clone();
            for (int i = 0; i < n; i++) if (random.nextInt(n) == 0) x[i] ^= 1;
        }
    }
}
