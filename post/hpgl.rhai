// HP-GL, for lasers that take a plotter's file. Pen 1 cuts, and pen 2 marks and fills; the machine gives each its power.
// Arcs are written as lines, since plotters draw their own too coarsely.

fn describe() {
    #{
        api: 2,
        title: "HP-GL",
        process: "laser",
        extension: "plt",
        verified: "facts from other makers' plotter manuals; read by the converter hp2xx, but by no controller",
        step: 0.025,
        arcs: false,
        options: #{
            header: #{ value: false, help: "name the job with CO, if the controller takes HP-GL/2" },
            speed: #{ value: false, help: "send the job's feed with VS, and do not leave it to the machine" },
        },
        reads: #{ language: "hpgl" },
    }
}

fn start() {
    emit("IN;PA;");
    if this.options.header { for line in this.job.header { emit(`CO "${line}";`); } }
    this.pen = 0;
}

fn begin(cut) {
    let pen = if cut.kind in ["mark", "fill"] { 2 } else { 1 };
    if pen != this.pen {
        emit(`SP${pen};`);
        if this.options.speed { emit(`VS${fixed(this.job.feed / 600.0, 3)};`); }
    }
    this.pen = pen;
}

fn rapid(to) { emit(`PU${to.x},${to.y};`); }
fn torch_on(at) { emit("PD;"); }
fn line(to) { emit(`PD${to.x},${to.y};`); }
fn torch_off(at) { emit("PU;"); }
fn mark_on(at) { emit("PD;"); }
fn mark_off(at) { emit("PU;"); }
fn finish() { emit("SP0;"); }
