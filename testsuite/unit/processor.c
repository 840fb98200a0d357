/* Every instruction of the processor, one at a time.
 *
 * A case gives an instruction, the state before it and what it changes, in octal. The instruction
 * stands at 100 and has the address 200, whose word is `y`; `z` is the word after that. `a`, `t`
 * and `d` set its other fields. Whatever is not named is zero before, and the same afterwards. */
#include "emulator/machine.h"

#include "testsuite/unit/unit.h"

#include <stdlib.h>
#include <string.h>

enum { HERE = 0100, OPERAND = 0200 };

/* clang-format off */
#define FIELDS(F) \
    F(a) F(t) F(d) F(ic) F(stop) F(ac) F(mq) F(si) F(y) F(z) F(origin) F(x1) F(x2) F(x4) F(x7) \
    F(overflow) F(mq_overflow) F(check) F(keys) F(light) F(switch1) \
    F(multiple) F(no_trap) F(trapping) F(nullified) F(select_trap) F(copy_trap)

typedef struct {
#define MEMBER(name) Word name;
    FIELDS(MEMBER)
} State;

typedef struct {
    Operation operation;
    const char *before, *changes;
} Case;

static const Case cases[] = {
    {OP_TXI, "t=1 x1=77777 d=3", "x1=2 ic=200"},
    {OP_TXI, "t=7 x7=5 d=3 a=101", "x7=10"},
    {OP_TIX, "t=2 x2=5 d=2", "x2=3 ic=200"},
    {OP_TIX, "t=2 x2=2 d=2", ""},
    {OP_TNX, "t=2 x2=5 d=2", "x2=3"},
    {OP_TNX, "t=2 x2=2 d=2", "ic=200"},
    {OP_TXH, "t=4 x4=3 d=2", "ic=200"},
    {OP_TXH, "t=4 x4=2 d=2", ""},
    {OP_TXL, "t=4 x4=2 d=2", "ic=200"},
    {OP_TXL, "t=4 x4=3 d=2", ""},
    {OP_STR, "origin=777777777777", "origin=777777700101 ic=2"},
    {OP_TSX, "t=4", "x4=77700 ic=200"},
    {OP_AXT, "t=1", "x1=200"},
    {OP_AXT, "t=0", ""},
    {OP_AXC, "t=7", "x7=77600"},
    {OP_LXA, "t=1 y=000002000003", "x1=3"},
    {OP_LXD, "t=1 y=000002000003", "x1=2"},
    {OP_LAC, "t=1 y=000002000003", "x1=77775"},
    {OP_LDC, "t=1 y=000002000003", "x1=77776"},
    {OP_SXA, "t=1 x1=5 y=777777777777", "y=777777700005"},
    {OP_SXD, "t=1 x1=5 y=777777777777", "y=700005777777"},
    {OP_SCA, "t=1 x1=5", "y=77773"},
    {OP_SCD, "t=1 x1=5", "y=077773000000"},
    {OP_PAX, "t=2 ac=2000003", "x2=3"},
    {OP_PDX, "t=2 ac=2000003", "x2=2"},
    {OP_PAC, "t=2 ac=2000003", "x2=77775"},
    {OP_PDC, "t=2 ac=2000003", "x2=77776"},
    {OP_PXA, "t=2 x2=5 ac=-1777777777777", "ac=5"},
    {OP_PXD, "t=2 x2=5", "ac=5000000"},
    {OP_PCA, "t=2 x2=5", "ac=77773"},
    {OP_PCD, "t=2 x2=5", "ac=77773000000"},

    {OP_EMTM, "x1=1 x2=2 x4=4 x7=70", "multiple=1"},
    {OP_LMTM, "multiple=1", "multiple=0"},
    {OP_AXT, "multiple=1 t=7 x7=70", "x1=200 x2=200 x4=200"},
    {OP_CLA, "multiple=1 t=3 a=203 x1=1 x2=2 y=5", "ac=5"},
    {OP_PXA, "multiple=1 t=3 x1=1 x2=2", "ac=3 x1=3 x2=3"},
    {OP_TXH, "multiple=1 t=5 x1=1 x4=2 d=2", "x1=3 x4=3 ic=200"},

    {OP_CLA, "y=400000000005 ac=1777777777777", "ac=-5"},
    {OP_CLA, "t=1 x1=77777 z=6", "ac=6"},
    {OP_CLA, "d=60 y=000000200203 x2=2 z=6", "ac=6"},
    {OP_CLS, "y=0", "ac=-0"},
    {OP_CAL, "y=400000000005 ac=-1", "ac=400000000005"},
    {OP_LDQ, "y=400000000005", "mq=400000000005"},
    {OP_DLD, "y=400000000005 z=6", "ac=-5 mq=6"},
    {OP_DLD, "a=201 z=6", "ac=6 mq=6 origin=000040000101 ic=10"},
    {OP_STO, "ac=-1400000000005", "y=400000000005"},
    {OP_SLW, "ac=1400000000005", "y=400000000005"},
    {OP_STQ, "mq=400000000005", "y=400000000005"},
    {OP_SLQ, "mq=777777777777", "y=777777000000"},
    {OP_DST, "ac=-5 mq=6", "y=400000000005 z=6"},
    {OP_STZ, "y=777777777777", "y=0"},
    {OP_STP, "ac=777777777777", "y=700000000000"},
    {OP_STD, "ac=777777777777", "y=077777000000"},
    {OP_STT, "ac=777777777777", "y=000000700000"},
    {OP_STA, "ac=777777777777", "y=000000077777"},
    {OP_STL, "y=777777777777", "y=777777700101"},
    {OP_XCA, "ac=-1400000000005 mq=6", "ac=6 mq=400000000005"},
    {OP_XCL, "ac=-5 mq=400000000006", "ac=400000000006 mq=5"},
    {OP_ENK, "keys=123", "mq=123"},

    {OP_ADD, "ac=2 y=400000000005", "ac=-3"},
    {OP_ADD, "ac=-5 y=5", "ac=-0"},
    {OP_ADD, "ac=377777777777 y=1", "ac=400000000000 overflow=1"},
    {OP_ADM, "ac=2 y=400000000005", "ac=7"},
    {OP_SUB, "ac=5 y=5", "ac=0"},
    {OP_SBM, "ac=2 y=400000000005", "ac=-3"},
    {OP_ACL, "ac=-1777777777777 y=2", "ac=-1000000000002"},
    {OP_MPY, "mq=200000000001 y=400000000004", "ac=-2 mq=400000000004"},
    {OP_MPR, "mq=200000000000 y=3", "ac=2"},
    {OP_RND, "ac=-5 mq=200000000000", "ac=-6"},
    {OP_VLM, "d=3 mq=5 y=3", "ac=1 mq=340000000000"},
    {OP_VLM, "d=0 ac=7 mq=5 y=3", ""},
    {OP_DVP, "ac=-0 mq=21 y=5", "ac=-2 mq=400000000003"},
    {OP_DVP, "ac=5 y=5", "check=1"},
    {OP_DVH, "ac=1 y=4", "ac=0 mq=100000000000"},
    {OP_DVH, "ac=5 y=0", "check=1 stop=2"},
    {OP_VDP, "d=3 ac=1 y=3", "ac=2 mq=2"},
    {OP_VDH, "d=3 ac=3 y=3", "check=1 stop=2"},
    {OP_CLM, "ac=-1777777777777", "ac=-0"},
    {OP_CHS, "ac=5", "ac=-5"},
    {OP_SSP, "ac=-5", "ac=5"},
    {OP_SSM, "ac=5", "ac=-5"},

    {OP_FAD, "ac=201400000000 y=201400000000", "ac=202400000000 mq=147000000000"},
    {OP_FAD, "ac=233000000005", "ac=203500000000 mq=150000000000"},
    {OP_FAD, "ac=233400000000 y=200600000000", "mq=200600000000"},
    {OP_FSB, "ac=-201400000000 y=601400000000 mq=5", "ac=-0 mq=400000000000"},
    {OP_FAM, "ac=201400000000 y=601400000000", "ac=202400000000 mq=147000000000"},
    {OP_FSM, "ac=202600000000 y=601400000000", "ac=202400000000 mq=147000000000"},
    {OP_UFA, "ac=203540000000 y=233000000000", "ac=233000000005 mq=200400000000"},
    {OP_UFS, "ac=202600000000 y=202400000000", "ac=202200000000 mq=147000000000"},
    {OP_UAM, "ac=233000000001 y=633000000002", "ac=233000000003 mq=200000000000"},
    {OP_USM, "ac=233000000001 y=233000000003", "ac=-233000000002 mq=600000000000"},
    {OP_FMP, "mq=202600000000 y=602400000000", "ac=-203600000000 mq=550000000000"},
    {OP_FMP, "mq=202100000000 y=202400000000", "ac=203100000000 mq=150000000000"},
    {OP_UFM, "mq=202600000000 y=202400000000", "ac=204300000000 mq=151000000000"},
    {OP_FDP, "ac=201400000000 y=202600000000", "ac=146200000000 mq=177525252525"},
    {OP_FDP, "ac=201400000000 y=201200000000 mq=5", "mq=0 check=1"},
    {OP_FDH, "ac=201400000000 y=0", "check=1 stop=2"},
    {OP_FRN, "ac=201777777777 mq=146400000000", "ac=202400000000"},
    {OP_FRN, "ac=777777777777 mq=146400000000", "ac=1000400000000"},

    {OP_FAD, "ac=377400000000 y=377400000000",
             "ac=400400000000 mq=345000000000 origin=000006000101 ic=10"},
    {OP_FAD, "ac=001400000000 y=001400000000",
             "ac=002400000000 mq=347000000000 origin=000001000101 ic=10"},
    {OP_FMP, "mq=001400000000 y=001400000000",
             "ac=1601400000000 mq=146000000000 origin=000003000101 ic=10"},
    {OP_FDP, "ac=377400000000 y=001400000000",
             "ac=345000000000 mq=177400000000 origin=000015000101 ic=10"},
    {OP_FRN, "ac=377777777777 mq=400000000", "ac=400400000000 origin=000006000101 ic=10"},
    {OP_FMP, "no_trap=1 mq=001400000000 y=001400000000",
             "ac=1601400000000 mq=146000000000 overflow=1 mq_overflow=1"},
    {OP_LFTM, "", "no_trap=1"},
    {OP_EFTM, "no_trap=1 mq_overflow=1", "no_trap=0 mq_overflow=0"},

    {OP_DFAD, "ac=201400000000 mq=2 y=201400000000 z=4",
              "ac=202400000000 mq=147000000003 si=201400000000"},
    {OP_DFSB, "ac=201400000000 mq=5 y=201400000000 z=4", "ac=114400000000 mq=061000000000 si=601400000000"},
    {OP_DFAM, "ac=201400000000 y=601400000000", "ac=202400000000 mq=147000000000 si=201400000000"},
    {OP_DFSM, "ac=201400000000 y=202400000000", "ac=-201400000000 mq=546000000000 si=602400000000"},
    {OP_DUFA, "ac=201100000000 mq=1 y=201100000000 z=2", "ac=201200000000 mq=146000000003 si=201100000000"},
    {OP_DUFS, "ac=201400000000 mq=5 y=201400000000 z=4", "ac=201000000000 mq=146000000001 si=601400000000"},
    {OP_DUAM, "ac=201100000000 y=601100000000", "ac=201200000000 mq=146000000000 si=201100000000"},
    {OP_DUSM, "ac=201300000000 y=201100000000", "ac=201200000000 mq=146000000000 si=601100000000"},
    {OP_DFMP, "ac=201400000000 mq=4 y=202400000000 z=10", "ac=202400000000 mq=147000000014 si=2"},
    {OP_DUFM, "ac=201400000000 mq=4 y=202400000000 z=10", "ac=203200000000 mq=150000000006 si=2"},
    {OP_DFDP, "ac=201400000000 y=202600000000", "ac=177525252525 mq=144252525252 si=177525252525"},
    {OP_DFDH, "ac=201400000000 si=5", "si=0 check=1 stop=2"},
    {OP_DFAD, "a=201", "origin=000040000101 ic=10"},

    {OP_ANA, "ac=-1400000000014 y=400000000012", "ac=400000000010"},
    {OP_ANS, "ac=400000000014 y=400000000012", "y=400000000010"},
    {OP_ORA, "ac=-14 y=400000000012", "ac=-400000000016"},
    {OP_ORS, "ac=400000000014 y=12", "y=400000000016"},
    {OP_ERA, "ac=-1000000000014 y=12", "ac=6"},
    {OP_COM, "ac=-5", "ac=-1777777777772"},
    {OP_ALS, "a=3 ac=-5", "ac=-50"},
    {OP_ALS, "a=43 ac=1", "ac=400000000000 overflow=1"},
    {OP_ALS, "a=400 ac=1", ""},
    {OP_ARS, "a=44 ac=-1000000000000", "ac=-1"},
    {OP_LLS, "a=2 ac=1 mq=600000000001", "ac=-6 mq=400000000004"},
    {OP_LRS, "a=1 ac=-3", "ac=-1 mq=600000000000"},
    {OP_LGL, "a=1 ac=1 mq=600000000001", "ac=3 mq=400000000002"},
    {OP_LGR, "a=1 ac=-3", "ac=-1 mq=400000000000"},
    {OP_RQL, "a=47 mq=500000000001", "mq=15"},
    {OP_CVR, "d=1 t=1 ac=201 z=340000000777", "ac=340000000002 x1=777"},
    {OP_CRQ, "d=2 mq=010000000000 z=340000000200 y=560000000000", "mq=3456"},
    {OP_CAQ, "d=2 mq=010000000000 z=1000200 y=2000000", "ac=3000200 mq=100"},

    {OP_HTR, "", "ic=200 stop=1"},
    {OP_HPR, "", "stop=1"},
    {OP_NOP, "", ""},
    {OP_XEC, "y=050000000201 z=6", "ac=6"},
    {OP_XEC, "y=007400400300", "x4=77700 ic=300"},
    {OP_XEC, "y=052000000201", "ic=102"},
    {OP_TRA, "t=1 x1=1", "ic=177"},
    {OP_TZE, "ac=-0", "ic=200"},
    {OP_TZE, "ac=1000000000000", ""},
    {OP_TNZ, "ac=1", "ic=200"},
    {OP_TPL, "ac=-0", ""},
    {OP_TMI, "ac=-0", "ic=200"},
    {OP_TOV, "overflow=1", "overflow=0 ic=200"},
    {OP_TNO, "overflow=1", "overflow=0"},
    {OP_TQO, "no_trap=1 mq_overflow=1", "mq_overflow=0 ic=200"},
    {OP_TQP, "mq=1", "ic=200"},
    {OP_TLQ, "mq=400000000000", "ic=200"},
    {OP_TLQ, "ac=5 mq=5", ""},
    {OP_CAS, "ac=0 y=400000000000", ""},
    {OP_CAS, "ac=-5 y=400000000005", "ic=102"},
    {OP_CAS, "ac=-6 y=400000000005", "ic=103"},
    {OP_LAS, "ac=-6 y=400000000005", "ic=103"},
    {OP_ZET, "y=400000000000", "ic=102"},
    {OP_NZT, "y=1", "ic=102"},
    {OP_LBT, "ac=1", "ic=102"},
    {OP_PBT, "ac=400000000000", "ic=102"},
    {OP_DCT, "check=1", "check=0"},
    {OP_DCT, "", "ic=102"},
    {OP_SLN, "a=1", "light=1"},
    {OP_SLT, "a=1 light=1", "light=0 ic=102"},
    {OP_SLF, "light=1", "light=0"},
    {OP_SWT, "a=1 switch1=1", "ic=102"},
    {OP_CLM, "t=1 x1=77775 ac=-5", "ac=5"},

    {OP_ETM, "", "trapping=1"},
    {OP_LTM, "trapping=1", "trapping=0"},
    {OP_TRA, "trapping=1", "origin=100 ic=1"},
    {OP_TNZ, "trapping=1", "origin=100"},
    {OP_TTR, "trapping=1", "ic=200"},
    {OP_ESNT, "a=40200 x1=77777", "nullified=1 x1=37777 ic=200"},
    {OP_CLA, "nullified=1 a=40200 y=5", "ac=5"},
    {OP_TSX, "nullified=1 a=40200 t=4", "x4=37700 ic=200"},
    {OP_LSNM, "nullified=1", "nullified=0"},
    {OP_ESTM, "", "select_trap=1"},
    {OP_ECTM, "", "copy_trap=1"},

    {OP_LDI, "y=12", "si=12"},
    {OP_STI, "si=14", "y=14"},
    {OP_OSI, "si=14 y=12", "si=16"},
    {OP_RIS, "si=14 y=12", "si=4"},
    {OP_IIS, "si=14 y=12", "si=6"},
    {OP_ONT, "si=14 y=4", "ic=102"},
    {OP_OFT, "si=14 y=12", ""},
    {OP_TIO, "si=14 ac=12", ""},
    {OP_TIF, "si=14 ac=3", "ic=200"},
    {OP_PAI, "ac=-400000000012", "si=400000000012"},
    {OP_PIA, "si=400000000014 ac=-1", "ac=400000000014"},
    {OP_OAI, "si=14 ac=12", "si=16"},
    {OP_RIA, "si=14 ac=12", "si=4"},
    {OP_IIA, "si=14 ac=12", "si=6"},
    {OP_SIR, "t=1 a=12 si=14", "si=100016"},
    {OP_SIL, "t=4 a=12", "si=400012000000"},
    {OP_RIR, "a=12 si=14000014", "si=14000004"},
    {OP_RIL, "a=12 si=14000014", "si=4000014"},
    {OP_IIR, "a=12 si=14000014", "si=14000006"},
    {OP_IIL, "a=12 si=14000014", "si=6000014"},
    {OP_RNT, "a=4 si=14", "ic=102"},
    {OP_LNT, "a=4 si=14", ""},
    {OP_RFT, "a=4 si=14", ""},
    {OP_LFT, "a=4 si=14", "ic=102"},

    {OP_TSL, "y=777777777777", "y=777777700101 ic=201"},
    {OP_TSL, "t=1 x1=77777", "z=101 ic=202"},
    {OP_TMT, "a=1 ac=200000201 y=5", "z=5 ac=201000202"},
    {OP_TMT, "a=400 ac=200000201 y=5", ""},
    {OP_PCS, "d=1 ac=7777 y=010203040506", "ac=7702"},
    {OP_SAC, "d=5 ac=7721 y=010203040506", "y=010203040521"},
    {OP_SAC, "d=6 y=5", "y=400000000005"},
    {OP_SAC, "d=7 y=400000000005", "y=5"},
    {OP_CCS, "d=2 ac=7704 y=010203040506", ""},
    {OP_CCS, "d=2 ac=7703 y=010203040506", "ic=102"},
    {OP_CCS, "d=2 ac=7702 y=010203040506", "ic=103"},
    {OP_CCS, "d=6 y=400000000000", "ic=102"},
    {OP_CCS, "d=7 y=400000000000", ""},
};
/* clang-format on */

static const struct {
    const char *name;
    size_t offset;
} fields[] = {
#define ENTRY(name) {#name, offsetof(State, name)},
    FIELDS(ENTRY)};

#define AC_MINUS (Q_BIT << 1)

static Word *field_of(State *state, size_t index)
{
    return (Word *)((char *)state + fields[index].offset);
}

static void assign(State *state, const char *text)
{
    while (*(text += strspn(text, " "))) {
        size_t length = strcspn(text, "="), i = 0;
        while (strlen(fields[i].name) != length || strncmp(fields[i].name, text, length) != 0)
            assert_true(++i < COUNT_OF(fields));
        bool is_minus = text[length + 1] == '-';
        *field_of(state, i) =
            strtoull(text + length + 1 + is_minus, (char **)&text, 8) | (is_minus ? AC_MINUS : 0);
    }
}

static void set_machine(Machine *machine, const State *s)
{
    machine_set_multiple_tag_mode(machine, false);
    machine_set_index(machine, 1, s->x1);
    machine_set_index(machine, 2, s->x2);
    machine_set_index(machine, 4, s->x4);
    machine_set_index(machine, 7, s->x7);
    machine_set_multiple_tag_mode(machine, s->multiple);
    machine_set_nullification(machine, s->nullified);
    machine->ac = (Accumulator){s->ac & ACCUMULATOR_MASK, s->ac & AC_MINUS ? SIGN_BIT : 0};
    machine->mq = s->mq;
    machine->indicators = s->si;
    machine->keys = s->keys;
    machine->ac_overflow = s->overflow;
    machine->mq_overflow = s->mq_overflow;
    machine->divide_check = s->check;
    machine->sense_lights[1] = s->light;
    machine->sense_switches[1] = s->switch1;
    machine->floating_trap_mode = !s->no_trap;
    machine->transfer_trap_mode = s->trapping;
    machine->instruction_counter = HERE;
    machine_store(machine, 0, s->origin);
    machine_store(machine, OPERAND, s->y);
    machine_store(machine, OPERAND + 1, s->z);
}

static void get_machine(Machine *machine, State *s)
{
    s->multiple = machine->multiple_tag_mode;
    machine_set_multiple_tag_mode(machine, false);
    s->x1 = machine->index[1];
    s->x2 = machine->index[2];
    s->x4 = machine->index[4];
    s->x7 = machine->index[7];
    s->ic = machine->instruction_counter;
    s->ac = machine->ac.magnitude | (machine->ac.sign ? AC_MINUS : 0);
    s->mq = machine->mq;
    s->si = machine->indicators;
    s->overflow = machine->ac_overflow;
    s->mq_overflow = machine->mq_overflow;
    s->check = machine->divide_check;
    s->light = machine->sense_lights[1];
    s->no_trap = !machine->floating_trap_mode;
    s->trapping = machine->transfer_trap_mode;
    s->nullified = machine->address_mask != ADDRESS_MASK;
    s->select_trap = machine->select_trap_mode;
    s->copy_trap = machine->copy_trap_mode;
    s->origin = machine_fetch(machine, 0);
    s->y = machine_fetch(machine, OPERAND);
    s->z = machine_fetch(machine, OPERAND + 1);
}

static Model model_with(Operation operation)
{
    return operation_is_on_model(operation, MODEL_7094) ? MODEL_7094 : MODEL_7044;
}

static bool passes(const Case *test)
{
    const Instruction *instruction = &instructions[test->operation];
    State wanted = {.a = instruction->form >= FORM_SENSE ? 0 : OPERAND, .ic = HERE + 1};
    assign(&wanted, test->before);
    State found = wanted;
    assign(&wanted, test->changes);

    Arena arena = {0};
    Machine *machine = machine_create(&arena, model_with(test->operation));
    set_machine(machine, &found);
    machine_store(machine, HERE, instruction->bits + word_make(0, found.d, found.t, found.a));
    StopReason reason = machine_step(machine).reason;
    found.stop = reason == STOP_DEADLINE ? 0 : 1 + reason;
    get_machine(machine, &found);
    arena_free(&arena);

    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (*field_of(&found, i) != *field_of(&wanted, i))
            print_error("%s %s: %s is %llo\n", instruction->mnemonic, test->before, fields[i].name,
                        (unsigned long long)*field_of(&found, i));
    return memcmp(&found, &wanted, sizeof found) == 0;
}

TEST(each_instruction_does_just_what_it_should)
{
    int failures = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        failures += !passes(&cases[i]);
    assert_int_equal(failures, 0);
}

TEST(no_instruction_is_without_a_case)
{
    bool has_case[OPERATION_COUNT] = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        has_case[cases[i].operation] = true;
    for (Operation operation = 1; !operation_is_input_output(operation); operation++)
        if (!has_case[operation])
            fail_msg("%s has no case", instructions[operation].mnemonic);
}

TEST(every_instruction_decodes_as_itself)
{
    for (Operation operation = 1; operation < OPERATION_COUNT; operation++) {
        InstructionForm form = instructions[operation].form;
        Word word = instructions[operation].bits + (form > FORM_SENSE && form != FORM_CHANNEL) +
                    (form >= FORM_CHANNEL ? 3 << CHANNEL_SHIFT : 0);
        assert_int_equal(instruction_decode_for(model_with(operation), word), operation);
    }
    assert_string_equal(instruction_disassemble(0076200002225, (char[DISASSEMBLY_SIZE]){0}),
                        "RTBB 5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_instruction_does_just_what_it_should),
        cmocka_unit_test(no_instruction_is_without_a_case),
        cmocka_unit_test(every_instruction_decodes_as_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
