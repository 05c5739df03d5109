import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.AddAxiom;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.model.RemoveAxiom;
import org.semanticweb.owlapi.reasoner.InferenceType;

/** Times ELK's incremental classification. Takes an ontology, and a file with a subclass and superclass a line. */
class ElkUpdates {
    /** The passes before the last warm up the virtual machine. */
    private static final int PASSES = 3;

    public static void main(String[] arguments) throws Exception {
        var manager = OWLManager.createOWLOntologyManager();
        var terms = manager.getOWLDataFactory();
        var ontology = manager.loadOntologyFromOntologyDocument(new File(arguments[0]));
        var elk = new ElkReasonerFactory().createReasoner(ontology);
        elk.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        for (int pass = 1; pass <= PASSES; pass++) {
            for (String line : Files.readAllLines(Path.of(arguments[1]))) {
                String[] pair = line.split("\t");
                var axiom = terms.getOWLSubClassOfAxiom(
                        terms.getOWLClass(IRI.create(pair[0])), terms.getOWLClass(IRI.create(pair[1])));
                OWLOntologyChange[] changes = {new AddAxiom(ontology, axiom), new RemoveAxiom(ontology, axiom)};
                for (var change : changes) {
                    long before = System.nanoTime();
                    manager.applyChange(change);
                    elk.flush();
                    elk.precomputeInferences(InferenceType.CLASS_HIERARCHY);
                    if (pass == PASSES) {
                        System.out.println("nanoseconds " + (System.nanoTime() - before));
                    }
                }
            }
        }
        elk.dispose();
    }
}
