/* The names that MAP's MONSYM and JOBSYM and FAP's SST define: cells of IBSYS, of IBJOB and of
 * FORTRAN II's monitor. */
#include "frontends/assembler/assembly.h"

#include <string.h>

/* Runs of consecutive addresses. A dash is a cell with no name. */
static const struct {
    SystemNames sets;
    Address address;
    const char *names;
} system_names[] = {
    {NAMES_OF_MONSYM | NAMES_OF_SST, 0100,
     "SYSTRA SYSDAT SYSCUR SYSRET SYSKEY SYSSWS SYSPOS SYSUNI SYSUBC SYSUAV SYSUCW SYSRPT SYSCEM "
     "SYSDMP SYSIOX SYSIDR SYSCOR SYSLDR SYSACC SYSPID SYSCYD - SYSSLD SYSTCH - SYSTWT SYSGET "
     "SYSJOB .CHEXI .MODSW"},
    {NAMES_OF_MONSYM | NAMES_OF_SST, 0140,
     "SYSLB1 SYSLB2 SYSLB3 SYSLB4 SYSCRD SYSPRT SYSPCH SYSOU1 SYSOU2 SYSIN1 SYSIN2 SYSPP1 SYSPP2 "
     "SYSCK1 SYSCK2 SYSUT1 SYSUT2 SYSUT3 SYSUT4 SYSUT5 SYSUT6 SYSUT7 SYSUT8 SYSUT9"},
    {NAMES_OF_MONSYM, 0702,
     ".ACTV - .NDSEL - .MWR .PUNCH .ENBSW .PAWS .PAUSE .STOP .SYMUN .DECVD .DECVA .CKWAT .BCD5R "
     ".BCD5X .CVPRT .STOPD .CHXAC .URRX .RCTX .RCHX .TCOX .TRCX .ETTX .TEFX .TRAPX .TRAPS .COMM "
     ".LTPOS .IOXSI .CHPSW .TRPSW .FDAMT .SDCXI .STCXI .COMMD .IBCDZ .CHXSP .BLKSW"},
    {NAMES_OF_MONSYM, 02652, "SYSORG"},
    {NAMES_OF_MONSYM | NAMES_OF_SST, 077777, "SYSEND"},
    {NAMES_OF_JOBSYM, 021347, "DEFINE - JOIN - ATTACH - CLOSE - OPEN - READ - WRITE - STASH"},
    {NAMES_OF_JOBSYM, 021234,
     "SYSLOC SYSFAZ IBJCOR IBJDAT .JLDAT - .JTYPE .JLIN .JVER .JKAPU SYSDSB - .FDPOS - - SSTRA "
     "ACTION JOBIN JOBOU JOBPP IOEDIT JREEL SUBSP PUNCH SYSSHD LILDMP IBSLB PRSW"},
    {NAMES_OF_JOBSYM, 021412, "SUBSYS"},
    {NAMES_OF_SST, 0702,
     "(ACTIV (ACTVX (NDATA (NDSLX (PROUT (PUNCH (ENBSW (PAWSX (PAUSE (STOPX (SYMUN (DECVD (DECVA "
     "(CKWAT (BCD5R (BCD5X (CVPRT (STOPD (CHXAC (URRXI (RCTXI (RCHXI (TCOXI (TRCXI (ETTXI (TEFXI "
     "(TRAPX (TRAPS (COMMM (LTPOS (IOXSI (CHPSW (TRPSW (FDAMT (SDCXI (STCXI (COMMD (IBCDZ (CHXSP"},
    {NAMES_OF_SST, 03720, "SYSORG"},
    {NAMES_OF_FORTRAN, 01, "LIBTAP"},
    {NAMES_OF_FORTRAN, 01, "SYSTAP FINTAP SINTAP TINTAP MINTAP MLSTAP MBNTAP MCHTAP SNPTAP"},
    {NAMES_OF_FORTRAN, 01000, "(SNAP)"},
    {NAMES_OF_FORTRAN, 03730, "FLAGBX LINECT DATEBX (PCBK) BOTTOM"},
    {NAMES_OF_FORTRAN, 04000, "(TPER)"},
    {NAMES_OF_FORTRAN, 010000, "(CHKU) - (SUNV) (SUAV)"},
    {NAMES_OF_FORTRAN, 020000, "(SKBP) - (SKDP) - - - - - (SKBC) - (SKDC)"},
    {NAMES_OF_FORTRAN, 040000, "(RBNP) (WBNP) (RDNP) (WDNP) (RBEP) (WEFP) (RDEP)"},
    {NAMES_OF_FORTRAN, 040010, "(RBNC) (WBNC) (RDNC) (WDNC) (RBEC) (WEFC) (RDEC)"},
    {NAMES_OF_FORTRAN, 040031, "(WROW)"},
    {NAMES_OF_FORTRAN, 073600, "BOTIOP"},
    {NAMES_OF_FORTRAN, 073600,
     "(LOAD) - - (DIAG) - - (TAPE) - - (PRNT) - - (PNCH) - - (STAT) - - (REST) - - - (STDN)"},
    {NAMES_OF_FORTRAN, 073643, "(SECL) (MECL) (DGLD) - - - (PGCT) (LIBT)"},
    {NAMES_OF_FORTRAN, 073660,
     "(FGBX) (LNCT) (DATE) (SNCT) (MSLN) (ENDS) (LODR) (LBLD) - - (SCHU)"},
    {NAMES_OF_FORTRAN, 077677, "TOPMEM"},
};

void define_system_names(Assembly *assembly, SystemNames sets)
{
    for (size_t i = 0; i < COUNT_OF(system_names); i++) {
        char *rest = arena_printf(assembly->arena, "%s", system_names[i].names);
        if (!(system_names[i].sets & sets))
            continue;
        for (Address address = system_names[i].address; rest; address++)
            define_system_name(assembly, strsep(&rest, " "), address);
    }
}
